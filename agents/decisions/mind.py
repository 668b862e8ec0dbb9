"""One player's decisions, in their order: listen, read the situation, vote, choose a move, find its way, speak."""

from collections.abc import Sequence

from agents.beliefs import Beliefs, Hearsay
from agents.decisions.clock import SteadyClock
from agents.decisions.conversation import Conversation, hearsay_in
from agents.decisions.decision import Activity, Decision, Move
from agents.decisions.election import Election
from agents.decisions.jobs import Jobs
from agents.decisions.lineup import plan_lineup
from agents.decisions.outlook import Outlook
from agents.decisions.passes import pass_to_announce
from agents.decisions.situation import Situation
from agents.decisions.way import find_way
from agents.intents import Stand
from agents.settings import PlayerSettings
from agents.tactic.runner import TacticRunner
from comms.percept import AnyPercept
from comms.say.radio import Radio, Reception
from soccer.abilities import Abilities
from soccer.play_modes import PlayMode, Side
from strategy.navigation.navigator import Navigator

_HOLD = Move(Activity.REST, Stand(), alert=True)


class Mind:
    def __init__(self, number: int, side: Side, settings: PlayerSettings, abilities: Abilities, seed: int) -> None:
        platform, competition, tactics = settings.platform, settings.platform.competition, settings.tactics
        self.heard: list[Reception] = []  # in the last percept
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
        tactics = self._tactics = settings.tactics
        self.tactic.configure(tactics.tactic)
        self._radio.tune(settings.platform.codec(tactics.section.alphabet))
        self._election.box.vote_memory = tactics.settings.hero.vote_memory
        self._outlook.configure(tactics, abilities)
        self._navigator.configure(tactics.section.navigation, tactics.settings.navigation)

    def listen(self, percept: AnyPercept) -> tuple[Sequence[Hearsay], bool]:
        """Call for every percept. Returns what team-mates told of the world, and whether there is news to decide on."""
        time, self.heard = self._clock.tick(percept.time), self._radio.listen(percept)
        news, self._mode = self._radio.my_turn or percept.game.mode is not self._mode, percept.game.mode
        heard = self.heard if self._tactics.section.communication else []
        for _, _, message in heard:
            if message is not None:
                self._election.box.add(time, message)
                self._conversation.hear(time, message)
                self._outlook.announcement.hear(time, message)
                news |= message.announced is not None and message.announced.receiver == self._number
        if self._radio.on_the_beat:
            news |= self._election.count(time, self._outlook.barred)
        return hearsay_in(heard) if heard else (), news

    def decide(self, beliefs: Beliefs, fallen: bool, hold: bool = False) -> Decision:
        situation = self._deliberate(beliefs, fallen)
        move = _HOLD if hold else self._move(situation)
        say = self._speak(situation, move) if self._radio.my_turn and self._tactics.section.communication else None
        votes = self._election.vote, self._election.consensus
        job, (drawings, plots, fields) = (situation.is_hero, situation.role, situation.lineup), self.tactic.shown()
        return Decision(move, say, *job, *votes, situation.announced, drawings, plots, fields)

    def _deliberate(self, beliefs: Beliefs, fallen: bool) -> Situation:
        """The lineup and the vote are worked out in the player's turn to speak, and when play has moved on."""
        time, outlook, election, tactics = self._clock.time, self._outlook, self._election, self._tactics
        if outlook.follow_mode(time, beliefs.game):
            election.count(time, outlook.barred)
        said = self.tactic.unpack(self._conversation.fields_heard(time, self._number))
        situation = outlook.read(time, beliefs, fallen, election.consensus, said)
        if self._radio.my_turn or outlook.lineup_is_outdated:
            held = election.roles_held(tactics.section.communication)
            situation = outlook.adopt(situation, plan_lineup(situation, tactics, held, self.tactic))
            election.cast(situation, tactics, outlook.barred, self.tactic)
            situation = outlook.with_job(situation, election.consensus)
        return situation

    def _move(self, situation: Situation) -> Move:
        move = self._jobs.decide(situation, self._tactics, self._election.pounces(situation))
        intent = self.tactic.decide(situation, move.intent)
        if intent is not move.intent:
            move = Move(Activity.TACTIC, intent, alert=situation.is_hero)
        ready = situation.here.distance_to(situation.ball) < situation.settings.hero.ready_within
        return find_way(move._replace(ready=ready), situation, self._navigator)

    def _speak(self, situation: Situation, move: Move) -> str:
        announced = pass_to_announce(situation, move) if self._tactics.section.announce_passes else None
        vote, fields = self._election.vote, self.tactic.say(situation)
        return self._radio.write(self._conversation.compose(situation, self._radio.stamp, vote, announced, fields))
