"""A run as bytes, for the store and for exports: a zip of `run.json` and the raw arrays that it lists."""

import io
import json
import math
import zipfile
from typing import Any

import numpy as np

from ocpcore.errors import InputError, quoted
from ocpcore.parameters import PRECISION, SEED
from ocpcore.runs.round import Piece
from ocpcore.runs.run import Run
from ocpcore.simulation.base import Chunk, Row, Simulation
from ocpcore.simulation.lattice import Lattice, PinnedIon
from ocpcore.simulation.ledger import Arrays, Ledger
from ocpcore.simulation.liquid import Liquid
from ocpcore.system import System
from ocpcore.version import __version__

FORMAT = 3  # 2 had no record of the ions. 1 named no sampler revision either: all its runs are of the first
PIECE_FORMAT = 2  # 1 had no record
NAME = "ocp-explorer run"
KINDS: dict[str, type[Simulation]] = {kind.kind: kind for kind in (Lattice, Liquid, PinnedIon)}
_LARGEST_UNPACKED = 100_000_000
_METHODS = zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED  # only these stop inflating at the size that is asked for


def describe(simulation: Simulation) -> Row:
    return {"kind": simulation.kind, "system": simulation.system.to_dict(), "settings": simulation.settings()}


def rebuild(description: Row) -> Simulation:
    """The inverse of `describe`. It passes every check and limit that a new request does."""
    return KINDS[description["kind"]](system=System(**description["system"]), **description["settings"])


def is_earlier(summary: Row) -> bool:
    """Whether a result's fields are those of an earlier sampler."""
    return bool(summary.get("sampler_revision", 1) < KINDS[summary["parameters"]["kind"]].revision)


def pack(run: Run) -> bytes:
    header = {
        "format": NAME,
        "format_version": FORMAT,
        "version": run.version,
        "simulation": describe(run.simulation),
        "sampler_revision": run.revision,
        "seed": run.seed,
        "rounds": run.rounds,
        "cpu_seconds": run.cpu_seconds,
        "drift": run.drift,
        "moves": run.ledger.moves,
    }
    return _zipped(header, [*run.states, *run.ledger.blocks, run.record])


def _zipped(header: Row, groups: list[Arrays]) -> bytes:
    arrays = [
        {name: array.astype(array.dtype.newbyteorder("<"), copy=False) for name, array in group.items()}
        for group in groups
    ]
    layout = [{name: [array.dtype.str, array.shape] for name, array in group.items()} for group in arrays]
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("run.json", json.dumps(header | {"arrays": layout}))
        archive.writestr("arrays.bin", b"".join(array.tobytes() for group in arrays for array in group.values()))
    return buffer.getvalue()


def unpack(data: bytes, trusted: bool = False) -> Run:
    """Raises InputError for anything but a whole run of a known format, within the limits.

    What is `trusted` may be of any size: the store must give back whatever it was given.
    """
    largest = 100 * _LARGEST_UNPACKED if trusted else _LARGEST_UNPACKED
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            header = json.loads(_member(archive, "run.json", largest // 50))
            if header["format"] != NAME:
                raise ValueError
            revision = header["sampler_revision"] if header["format_version"] in (2, FORMAT) else 1
            if header["format_version"] > FORMAT or revision > KINDS[header["simulation"]["kind"]].revision:
                raise InputError(
                    f"This run was saved by a newer OCP Explorer ({quoted(header['version'])}). Upgrade to open it."
                )
            if type(revision) is not int or revision < 1:
                raise ValueError
            simulation = rebuild(header["simulation"])
            then = simulation.as_of(revision)
            groups = _arrays(header["arrays"], _member(archive, "arrays.bin", largest))
        record = groups.pop() if header["format_version"] == FORMAT else {}
        moves = tuple(int(count) for count in header["moves"])
        states, blocks = groups[: then.walkers], groups[then.walkers :]
        cpu_seconds, drift, rounds = float(header["cpu_seconds"]), float(header["drift"]), int(header["rounds"])
        if not (rounds > 0) <= len(blocks) == len(moves) <= min(rounds, then.blocks) or (states and not rounds):
            raise ValueError
        if not (math.isfinite(cpu_seconds + drift) and then.fits(record)):
            raise ValueError
        ledger, version = Ledger(tuple(blocks), moves), str(header["version"])[:40]
        seed = SEED.parse(header["seed"])
        run = Run(simulation, seed, rounds, tuple(states), ledger, cpu_seconds, drift, version, revision, record)
        run.result(PRECISION.default)  # the sums must fit the simulation
    except InputError:
        raise
    except Exception as error:  # a damaged file can fail anywhere in zip, JSON or NumPy
        if data.lstrip().startswith((b"{", b"[")) and b'"charge_states"' in data:
            raise InputError(
                "This is a run's result, without its walkers. Import the run's .ocprun file."
            ) from error
        raise InputError("This is not a run of OCP Explorer, or it is damaged.") from error
    return run


def pack_piece(piece: Piece) -> bytes:
    header: Row = {"format_version": PIECE_FORMAT, "version": __version__, "seconds": piece.seconds}
    if chunk := piece.chunk:
        header |= {"moves": int(chunk.moves), "drift": float(chunk.drift)}
        return _zipped(header, [chunk.state, chunk.sums, chunk.record])
    return _zipped(header, [piece.carried])


def unpack_piece(data: bytes) -> Piece | None:
    """None for one that is damaged, or of another version, whose slices may differ. Its chunk is done again."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            header = json.loads(_member(archive, "run.json", _LARGEST_UNPACKED))
            if header["format_version"] not in (1, PIECE_FORMAT) or header["version"] != __version__:
                return None
            groups = _arrays(header["arrays"], _member(archive, "arrays.bin", 100 * _LARGEST_UNPACKED))
        if "moves" in header:
            state, sums, *record = groups
            return Piece(Chunk(state, sums, header["moves"], header["drift"], *record), {}, header["seconds"])
        return Piece(None, groups[0], header["seconds"])
    except Exception:  # as in `unpack`
        return None


def swells(data: bytes) -> bool:
    """Whether a zip would unpack to far more than its size, as none that this program writes does."""
    try:
        entries = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except Exception:  # whoever opens it will say that it is damaged
        return False
    unpacked = sum(entry.file_size for entry in entries)
    return unpacked > max(_LARGEST_UNPACKED, 50 * len(data)) or any(
        e.compress_type not in _METHODS for e in entries
    )


def _member(archive: zipfile.ZipFile, name: str, largest: int) -> bytes:
    if archive.getinfo(name).file_size > largest:
        raise InputError(f"This run unpacks to more than {largest // 10**6} MB, which no real run does.")
    if archive.getinfo(name).compress_type not in _METHODS:
        raise ValueError
    with archive.open(name) as member:
        return member.read(archive.getinfo(name).file_size)


def _arrays(layout: list[dict[str, Any]], data: bytes) -> list[Arrays]:
    groups: list[Arrays] = []
    offset = 0
    for group in layout:
        groups.append({})
        for name, (dtype, shape) in group.items():
            if np.dtype(dtype).kind not in "fiub" or min(shape, default=0) < 0:
                raise ValueError
            array = np.frombuffer(data, dtype, math.prod(shape), offset)
            groups[-1][name] = array.reshape(shape).astype(array.dtype.newbyteorder("="))
            offset += array.nbytes
    return groups
