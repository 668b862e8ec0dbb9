"""All that a tactic and its tests need. These names keep working from release to release; docs/api.md has each."""

from agents.beliefs import Ball, Beliefs, Game, Track
from agents.intents import Beam, Conduct, GoTo, Intent, KickBall, Perform, Save, Stand, StrikeBall
from agents.motion.gains import Gains
from agents.neural.signature import Signature
from agents.situation import Lineup, Restrictions, Situation
from agents.skills.senses import Senses
from agents.skills.skill import Skill, TopSpeeds
from agents.tactic.base import Tactic
from agents.tactic.drawing import Canvas
from agents.tactic.fields import SayField
from comms.say.message import Pass
from lab.tabletop.table import Tabletop
from soccer.abilities import Abilities
from soccer.competition import Competition, Field
from soccer.geometry import Point, Pose
from soccer.nao import Joint
from soccer.play_modes import Phase
from soccer.t1 import T1Joint
from strategy.hero import Candidate
from strategy.marking import Mark
from strategy.on_ball import BallPlay, Choice

__all__ = [
    "Abilities",
    "Ball",
    "BallPlay",
    "Beam",
    "Beliefs",
    "Candidate",
    "Canvas",
    "Choice",
    "Competition",
    "Conduct",
    "Field",
    "Gains",
    "Game",
    "GoTo",
    "Intent",
    "Joint",
    "KickBall",
    "Lineup",
    "Mark",
    "Pass",
    "Perform",
    "Phase",
    "Point",
    "Pose",
    "Restrictions",
    "Save",
    "SayField",
    "Senses",
    "Signature",
    "Situation",
    "Skill",
    "Stand",
    "StrikeBall",
    "T1Joint",
    "Tabletop",
    "Tactic",
    "TopSpeeds",
    "Track",
]
