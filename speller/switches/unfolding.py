"""From menus that may loop, dangle or lack the essentials, to a tree with those tiles added."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, field

from speller.menus.tree import Action, MenuSet, Tile
from speller.tasks.translations import translated


@dataclass(frozen=True)
class Labels:
    """The words on the tiles that a switch adds to a person's own."""

    say: str = "Say"
    delete: str = "Delete"
    space: str = "Space"
    back: str = "Back"
    keyboard: str = "Keyboard"
    more: str = "More"
    leave: str = "Menus"
    wake: str = "Wake up"
    yes: str = "Yes"
    no: str = "No"
    help: str = "Call for help"
    help_words: str = "I need help."
    mistake: str = "That was a mistake"
    pause: str = "Pause"
    dont_know: str = "I don't know"

    @property
    def help_tile(self) -> Tile:
        return Tile("added:help", self.help, Action.CALL, self.help_words, pictogram="mdi6.bell")

    @property
    def essential_tiles(self) -> tuple[Tile, ...]:
        """Those that every set of menus gets, if it lacks them."""
        return (
            Tile("added:keyboard", self.keyboard, Action.KEYBOARD, pictogram="mdi6.keyboard"),
            Tile("added:mistake", self.mistake, Action.MISTAKE, pictogram="mdi6.undo"),
            Tile("added:pause", self.pause, Action.PAUSE, pictogram="mdi6.pause"),
            self.help_tile,
        )


def labels_in(code: str) -> Labels:
    """The labels in that language."""
    return Labels(*(translated(english, code) for english in astuple(Labels())))


@dataclass(eq=False)
class Branch:
    """A tile and what lies under it; or a second way to a branch that has its place elsewhere."""

    tile: Tile
    children: list["Branch"] = field(default_factory=list)
    same_as: "Branch | None" = None

    @property
    def is_group(self) -> bool:
        """Whether it only holds tiles that did not fit on their menu's page."""
        return self.tile.action is Action.OPEN and self.tile.opens is None

    def walk(self) -> Iterator["Branch"]:
        """Itself and all under it, nearest first. Children may be added on the way."""
        found = [self]
        for branch in found:
            yield branch
            found.extend(branch.children)


def unfold(menus: MenuSet, labels: Labels, tiles_per_page: int) -> tuple[Branch, Branch]:
    """The home menu, and its call for help."""
    home = _place_menus(menus)
    _add_essentials(home, labels)
    call = next(child for child in home.children if child.tile.action is Action.CALL)
    _merge_repeats(home, call)
    for branch in reversed(list(home.walk())):
        branch.children = [child for child in branch.children if _holds_something(child)]
    for branch in list(home.walk())[1:]:
        room = tiles_per_page - 2  # Back and help
        branch.children = _paged_around(_urgent(branch)[: max(room - 2, 0)], branch, room, labels)
    pause = [child for child in home.children if child.tile.action is Action.PAUSE][:1]
    urgent = list(dict.fromkeys([call, *pause, *_urgent(home)]))[: max(tiles_per_page - 2, 2)]
    home.children = _paged_around(urgent, home, tiles_per_page, labels)
    return home, call


def _place_menus(menus: MenuSet) -> Branch:
    """Each menu under the link that is nearest to home."""
    name = menus.menus[menus.home].name if menus.home in menus.menus else ""
    home = Branch(Tile("added:home", name, Action.OPEN, opens=menus.home))
    placed: dict[str, Branch] = {}
    for branch in home.walk():
        menu = menus.menus.get(branch.tile.opens or "")
        if branch.tile.action is not Action.OPEN or menu is None:
            continue
        if menu.id in placed:
            branch.same_as = placed[menu.id]
        else:
            placed[menu.id] = branch
            branch.children = [Branch(tile) for tile in menu.tiles]
    return home


def _add_essentials(home: Branch, labels: Labels) -> None:
    present = {branch.tile.action for branch in home.walk()} - {Action.CALL}
    present |= {child.tile.action for child in home.children}  # only home's call counts
    home.children += [Branch(tile) for tile in labels.essential_tiles if tile.action not in present]


def _merge_repeats(home: Branch, call: Branch) -> None:
    """There is one keyboard and one call for help, however many tiles lead there."""
    keyboard = next(branch for branch in home.walk() if branch.tile.action is Action.KEYBOARD)
    for branch in home.walk():
        tile = branch.tile
        if tile.action is Action.KEYBOARD and branch is not keyboard:
            branch.same_as = keyboard
        elif tile.action is Action.CALL and branch is not call and _alike(tile, call.tile):
            branch.same_as = call


def _alike(one: Tile, other: Tile) -> bool:
    return (one.label, one.message, one.sound) == (other.label, other.message, other.sound)


def _holds_something(branch: Branch) -> bool:
    """False for a dead link, and for a menu with nothing of its own."""
    if branch.same_as or branch.tile.action is not Action.OPEN:
        return True
    return any(not child.same_as for child in branch.children)


def _urgent(menu: Branch) -> list[Branch]:
    """Its own calls for help and pauses."""
    actions = (Action.CALL, Action.PAUSE)
    return [child for child in menu.children if child.tile.action in actions and not child.same_as]


def _paged_around(pinned: list[Branch], menu: Branch, room: int, labels: Labels) -> list[Branch]:
    """The menu's tiles in pages, with those that are `pinned` kept on the first."""
    if len(menu.children) <= room:
        return menu.children
    places = {child: place for place, child in enumerate(menu.children)}
    others = _paged([child for child in places if child not in pinned], room - len(pinned), labels)
    return sorted(
        [*others, *pinned], key=lambda top: min(places[b] for b in top.walk() if b in places)
    )


def _paged(branches: list[Branch], room: int, labels: Labels) -> list[Branch]:
    """At most `room` tiles, in the same order: the last ones hold those that do not fit."""
    room = max(room, 2)
    while len(branches) > room:
        groups_needed = -(-(len(branches) - room) // (room - 1))
        kept = max(room - groups_needed, 0)
        groups = [branches[start : start + room] for start in range(kept, len(branches), room)]
        more = labels.more if len(groups) == 1 else ""
        branches = branches[:kept] + [_grouped(group, more) for group in groups]
    return branches


def _grouped(branches: Sequence[Branch], label: str) -> Branch:
    if len(branches) == 1:
        return branches[0]
    first, last = _outermost(branches[0], 0), _outermost(branches[-1], -1)
    label = label or f"{first.label} … {last.label}"
    tile = Tile(f"group:{first.id}:{last.id}", label, Action.OPEN, pictogram="mdi6.dots-horizontal")
    return Branch(tile, list(branches))


def _outermost(branch: Branch, end: int) -> Tile:
    """The person's own tile at that end of a group."""
    while branch.is_group:
        branch = branch.children[end]
    return branch.tile
