"""The command line. Commands import the engine only when they run, so that --help is quick."""

import json
import os
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, TextIO

import typer

import bimstruct
from analysis.errors import BimstructError, OutputError
from bimstruct.summary import printable, summarise

REFUSED, BUG, INTERRUPTED = 2, 3, 130

Progress = Callable[[str], None]

Model = Annotated[Path, typer.Argument(metavar="MODEL", help="The IFC model. It is never changed.")]
SettingsFile = Annotated[Path | None, typer.Option(metavar="FILE", help="Settings in TOML; see init.")]
Folder = Annotated[
    Path | None, typer.Option(metavar="DIR", help="The output folder. Default: <model name>-design.")
]
Companions = Annotated[
    list[Path] | None,
    typer.Option("--with", metavar="FILE", help="Another model of the same building. May be repeated."),
]
Scene = Annotated[bool, typer.Option("--scene", help="Also write the geometry that the add-on draws.")]
Traceback = Annotated[bool, typer.Option("--traceback", help="Show the traceback of an internal error.")]

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        _say(f"bimstruct {bimstruct.__version__}", sys.stdout)
        raise typer.Exit


@app.callback(
    epilog="Exit codes: 0 all passes; 1 written, but something fails or is not designed; "
    "2 refused; 3 internal error."
)
def program(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Structural analysis and design straight from an architect's IFC model."""


@app.command()
def design(
    model: Model,
    settings: SettingsFile = None,
    code: Annotated[
        str | None, typer.Option(metavar="aci|eurocode|csa", help="Comes before the code in the settings.")
    ] = None,
    out: Folder = None,
    companions: Companions = None,
    bars: Annotated[
        bool, typer.Option("--bars/--no-bars", help="Put 3D bars into the designed model.")
    ] = True,
    resize: Annotated[
        bool, typer.Option("--resize", help="Grow the sections that fail, in the designed model.")
    ] = False,
    scene: Scene = False,
    trace: Traceback = False,
) -> None:
    """Analyse and design the building, and write the results."""
    with _exit_codes(trace):
        with _progress() as progress:
            result = bimstruct.design(
                model,
                settings,
                code=code,
                companions=tuple(companions or ()),
                out=out or _default_folder(model),
                progress=progress,
                bars=bars,
                resize=resize,
                scene=scene,
            )
        _say(summarise(result.data, result.files), sys.stdout)
    raise typer.Exit(result.exit_code)


@app.command()
def check(
    model: Model,
    settings: SettingsFile = None,
    out: Folder = None,
    companions: Companions = None,
    scene: Scene = False,
    trace: Traceback = False,
) -> None:
    """Find the structure and its load path, without designing it."""
    with _exit_codes(trace):
        with _progress() as progress:
            result = bimstruct.check(
                model,
                settings,
                companions=tuple(companions or ()),
                out=out or _default_folder(model),
                progress=progress,
                scene=scene,
            )
        _say(summarise(result.data, result.files), sys.stdout)
    raise typer.Exit(result.exit_code)


@app.command()
def init(
    model: Model,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The file to write. Default: <model name>.toml.")
    ] = None,
    companions: Companions = None,
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    trace: Traceback = False,
) -> None:
    """Write a commented settings file for the model."""
    with _exit_codes(trace):
        from bimstruct.output import check_folder, write_folder
        from bimstruct.settings import starting_file
        from ifc_io.read import read

        path = out or Path(f"{model.stem}.toml")
        models = [model, *(companions or ())]
        if path.is_dir():
            raise OutputError(f"{path} is a folder. Give --out the name of a file.")
        check_folder(path.parent, [path.name], models)
        if os.path.lexists(path) and not force:
            raise OutputError(f"{path} already exists. Use --force to replace it, or choose another --out.")
        with _progress() as progress:
            progress(f"Reading {model.name}")
            text = starting_file(read(models).building, model.name)
        write_folder(path.parent, {path.name: text.encode()}, models)
        _say(f"Wrote {printable(str(path))}. Edit it, then give it to design with --settings.", sys.stdout)


@app.command()
def calc(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The calculation, in TOML.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON in place of the sheet.")] = False,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write the sheet as HTML.")] = None,
    trace: Traceback = False,
) -> None:
    """Run one member or load calculation, with no model, and print its working."""
    with _exit_codes(trace):
        result = bimstruct.calculate(file)
        if report:
            from bimstruct.output import write_folder

            write_folder(report.parent, {report.name: result.html()}, [file])
        _say(json.dumps(result.data, indent=1) if as_json else result.sheet, sys.stdout)
    raise typer.Exit(result.exit_code)


@app.command()
def addon(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to put the zip in.")] = Path(),
    trace: Traceback = False,
) -> None:
    """Build the Blender extension, as a zip."""
    with _exit_codes(trace):
        from bimstruct.blender.package import build_addon

        _say(f"Wrote {printable(str(build_addon(out)))}. Install it from disk in Blender.", sys.stdout)


def main() -> None:
    app(prog_name="bimstruct")


def _default_folder(model: Path) -> Path:
    return Path(f"{model.stem}-design")


@contextmanager
def _exit_codes(trace: bool) -> Iterator[None]:
    try:
        yield
    except BimstructError as error:
        _say(f"Error: {printable(str(error))}", sys.stderr)
        raise typer.Exit(REFUSED) from None
    except KeyboardInterrupt:
        _say("Interrupted.", sys.stderr)
        raise typer.Exit(INTERRUPTED) from None
    except Exception as error:
        if trace:
            _say("\n".join(map(printable, traceback.format_exc().splitlines())), sys.stderr)
        advice = "" if trace else " Run the same command with --traceback to get the details for a report."
        cause = printable(f"{type(error).__name__}: {error}")
        _say(f"Internal error ({cause}). This is a bug in bimstruct.{advice}", sys.stderr)
        raise typer.Exit(BUG) from None


@contextmanager
def _progress() -> Iterator[Progress]:
    """A spinner on a terminal; elsewhere a line for each step, which suits a log."""
    stream = sys.stderr  # while it spins, rich puts a proxy with no encoding in this place
    if stream is None or not stream.isatty():
        yield lambda step: _say(printable(step), stream)
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("Starting", spinner="line") as status:
        yield lambda step: status.update(Text(_encodable(printable(step), stream)))


def _encodable(text: str, stream: TextIO) -> str:
    encoding = stream.encoding or "utf-8"
    return text.encode(encoding, errors="backslashreplace").decode(encoding)


def _say(text: str, stream: TextIO | None) -> None:
    """A stream that is closed or absent must not stop a run, or change its exit code."""
    if stream is None:
        return
    try:
        stream.write(_encodable(text, stream) + "\n")
        stream.flush()
    except OSError:
        # Otherwise the text stays in the buffer and fails again when Python exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
