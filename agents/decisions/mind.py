"""One player's decisions, in their order: listen, read the situation, vote, choose a move, find its way, speak."""

from collections.abc import Sequence

from agents.beliefs import Beliefs, Hearsay
from agents.decisions.clock import SteadyClock
from agents.decisions.conversation import Conversation, hearsay_in
from agents.decisions.decision import Activity, Decision, Move
from agents.decisions.election import Election
from agents.decisions.jobs import Jobs
from agents.decisions.lineup import plan_lineup
from agents.decisions.outlook import Outlook, View
from agents.decisions.passes import pass_to_announce
from agents.decisions.reason import Cause, Reason
from agents.decisions.way import find_way
from agents.intents import AT_THE_BALL, Intent, Perform, Stand
from agents.settings import PlayerSettings
from agents.situation import Situation
from agents.tactic.runner import TacticRunner
from comms.percept import AnyPercept
from comms.say.message import Message
from comms.say.radio import Radio, Reception
from soccer.abilities import Abilities
from soccer.play_modes import PlayMode, Side
from strategy.navigation.navigator import Navigator

_HOLD_STILL = Move(Activity.REST, Stand(), alert=True)


class Mind:
    """Call `listen` for every percept, and `decide` whenever the player thinks."""

    def __init__(self, number: int, side: Side, settings: PlayerSettings, abilities: Abilities, seed: int) -> None:
        platform = settings.platform
        competition = platform.competition
        tactics = settings.tactics
        self.heard: list[Reception] = []  # the messages in the last percept
        self.tactic = TacticRunner(seed)
        self._number = number
        self._mode: PlayMode | None = None
        self._clock = SteadyClock(competition.cycle)
        self._radio = Radio(number, side, settings.team_name, competition, platform.codec(tactics.section.alphabet))
        self._conversation = Conversation(competition.round_seconds)
        self._election = Election(number, competition, tactics.settings.hero.vote_memory)
        self._outlook = Outlook(number, competition, tactics, abilities)
        self._jobs = Jobs(side, platform, self.tactic)
        self._navigator = Navigator(competition.rules.charging, seed)
        self.configure(settings, abilities)

    def configure(self, settings: PlayerSettings, abilities: Abilities) -> None:
        """Take up new settings, and keep all that the player remembers."""
        tactics = self._tactics = settings.tactics
        self.tactic.configure(tactics.tactic)
        self._radio.tune(settings.platform.codec(tactics.section.alphabet))
        self._election.box.vote_memory = tactics.settings.hero.vote_memory
        self._outlook.configure(tactics, abilities)
        self._navigator.configure(tactics.section.navigation, tactics.settings.navigation)

    def listen(self, percept: AnyPercept) -> tuple[Sequence[Hearsay], bool]:
        """Return what team-mates have told of the world, and whether there is news that calls for a decision."""
        time = self._clock.tick(percept.time)
        self.heard = self._radio.listen(percept)
        news = self._radio.my_turn or percept.game.mode is not self._mode
        self._mode = percept.game.mode
        receptions = self.heard if self._tactics.section.communication else []
        for _, _, message in receptions:
            if message is not None:
                news |= self._hear(time, message)
        if self._radio.on_the_beat:  # all players count in the same cycles, and leave out one who may not touch
            news |= self._election.count(time, self._outlook.barred)
        return hearsay_in(receptions) if receptions else (), news

    def decide(self, beliefs: Beliefs, fallen: bool, hold: bool = False) -> Decision:
        """Think once. With `hold` the player votes and speaks, but stands still."""
        view = self._look(beliefs, fallen)
        if self._radio.my_turn or self._outlook.lineup_is_outdated:
            if not self._outlook.lineup_still_holds(view.time):
                self._plan_lineup(view)
            self._election.cast(self._situation(view), self._tactics, self._outlook.barred, self.tactic)
        situation = self._situation(view)
        move, cause = (_HOLD_STILL, Cause.PLAY_STOPPED) if hold else self._choose_move(situation)
        speaks = self._radio.my_turn and self._tactics.section.communication
        say = self._speak(situation, move) if speaks else None
        drawings, plots, fields = self.tactic.shown()
        return Decision(
            move=move,
            say=say,
            is_hero=situation.is_hero,
            reason=Reason(cause.goes_for_ball, cause, self._outlook.hero),
            role=situation.role,
            lineup=situation.lineup,
            vote=self._election.vote,
            consensus=self._election.consensus,
            announced=situation.announced,
            drawings=drawings,
            plots=plots,
            fields=fields,
        )

    def _hear(self, time: float, message: Message) -> bool:
        """Take in one team-mate's message. Return whether it announces a pass to this player."""
        self._election.box.add(time, message)
        self._conversation.hear(time, message)
        self._outlook.announcement.hear(time, message)
        return message.announced is not None and message.announced.receiver == self._number

    def _look(self, beliefs: Beliefs, fallen: bool) -> View:
        time = self._clock.time
        if self._outlook.follow_mode(time, beliefs):
            self._election.count(time, self._outlook.barred)  # the taker of a restart may be barred now
        said = self.tactic.unpack(self._conversation.fields_heard(time, self._number))
        return self._outlook.look(time, beliefs, fallen, said, self._election.consensus.ballots)

    def _situation(self, view: View) -> Situation:
        """Return the situation with the lineup and the votes as they stand now."""
        return self._outlook.situation(view, self._election.hero, self._election.role)

    def _plan_lineup(self, view: View) -> None:
        held = self._election.roles_held(talking=self._tactics.section.communication)
        self._outlook.adopt(view, plan_lineup(self._situation(view), self._tactics, held, self.tactic))

    def _choose_move(self, situation: Situation) -> tuple[Move, Cause]:
        """Ask the shipped decision makers, let the user's tactic replace their intent, and find the way."""
        move, cause = self._jobs.decide(situation, self._tactics, self._election.starts_early(situation))
        intent = self.tactic.decide(situation, move.intent)
        if intent is not move.intent:
            cause = _cause_after_tactic(cause, move.intent, intent)
            move = Move(Activity.TACTIC, intent, alert=situation.is_hero)
        near_ball = situation.here.distance_to(situation.ball) < situation.settings.hero.ready_within
        return find_way(move._replace(ready=True) if near_ball else move, situation, self._navigator), cause

    def _speak(self, situation: Situation, move: Move) -> str:
        announced = pass_to_announce(situation, move) if self._tactics.section.announce_passes else None
        fields = self.tactic.say(situation)
        message = self._conversation.compose(situation, self._radio.stamp, self._election.vote, announced, fields)
        return self._radio.write(message)


def _cause_after_tactic(cause: Cause, shipped: Intent, own: Intent) -> Cause:
    """Return the cause that holds once a tactic has replaced the `shipped` intent with its `own`."""
    if not cause.goes_for_ball:
        return Cause.SENT_BY_TACTIC if isinstance(own, AT_THE_BALL) else cause
    still_goes = own == shipped or isinstance(own, (*AT_THE_BALL, Perform))
    return cause if still_goes else Cause.KEPT_BY_TACTIC
