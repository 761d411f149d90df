"""The command line. Commands import the engine only when they run, so that --help is quick."""

import json
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

import bimstruct
from analysis.errors import OutputError
from bimstruct.running import Running
from bimstruct.summary import printable
from bimstruct.terminal import exit_codes, say, showing_progress

Model = Annotated[Path, typer.Argument(metavar="MODEL", help="The IFC model. It is never changed.")]
Models = Annotated[
    list[Path], typer.Argument(metavar="MODEL...", help="IFC models, each a building. None is changed.")
]
Jobs = Annotated[
    int, typer.Option("--jobs", "-j", min=1, metavar="N", help="How many models to run at once.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON in place of text.")]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="Print no progress and no summary.")]
SettingsFile = Annotated[Path | None, typer.Option(metavar="FILE", help="Settings in TOML; see init.")]
Folder = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="The output folder, or that of several. Default: <model name>-design."),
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
        say(f"bimstruct {bimstruct.__version__}", sys.stdout)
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
    models: Models,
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
    jobs: Jobs = 1,
    as_json: AsJson = False,
    quiet: Quiet = False,
    trace: Traceback = False,
) -> None:
    """Analyse and design the building, and write the results."""
    with exit_codes(trace):
        run = Running("design", settings, out, jobs, as_json, quiet, trace)
        ended = run(models, companions, code=code, bars=bars, resize=resize, scene=scene)
    raise typer.Exit(ended)


@app.command()
def check(
    models: Models,
    settings: SettingsFile = None,
    out: Folder = None,
    companions: Companions = None,
    scene: Scene = False,
    jobs: Jobs = 1,
    as_json: AsJson = False,
    quiet: Quiet = False,
    trace: Traceback = False,
) -> None:
    """Find the structure and its load path, without designing it."""
    with exit_codes(trace):
        ended = Running("check", settings, out, jobs, as_json, quiet, trace)(models, companions, scene=scene)
    raise typer.Exit(ended)


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="A results.json, or the folder that holds it.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The same, of a later run.")],
    as_json: AsJson = False,
    trace: Traceback = False,
) -> None:
    """Compare two results: statuses, sizes, bars and quantities. Exits with 1 if they differ."""
    with exit_codes(trace):
        found = bimstruct.diff(old, new)
        say(json.dumps(found.data, indent=1) if as_json else found.text, sys.stdout)
    raise typer.Exit(found.exit_code)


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
    with exit_codes(trace):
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
        with showing_progress() as progress:
            progress(f"Reading {model.name}")
            text = starting_file(read(models).building, model.name)
        write_folder(path.parent, {path.name: text.encode()}, models)
        say(f"Wrote {printable(str(path))}. Edit it, then give it to design with --settings.", sys.stdout)


@app.command()
def calc(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The calculation, in TOML.")],
    as_json: AsJson = False,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write the sheet as HTML.")] = None,
    trace: Traceback = False,
) -> None:
    """Run one member or load calculation, with no model, and print its working."""
    with exit_codes(trace):
        result = bimstruct.calculate(file)
        if report:
            from bimstruct.output import write_folder

            write_folder(report.parent, {report.name: result.html()}, [file])
        say(json.dumps(result.data, indent=1) if as_json else result.sheet, sys.stdout)
    raise typer.Exit(result.exit_code)


@app.command()
def addon(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to put the zip in.")] = Path(),
    trace: Traceback = False,
) -> None:
    """Build the Blender extension, as a zip."""
    with exit_codes(trace):
        from bimstruct.blender.package import build_addon

        say(f"Wrote {printable(str(build_addon(out)))}. Install it from disk in Blender.", sys.stdout)


def main() -> None:
    app(prog_name="bimstruct")
