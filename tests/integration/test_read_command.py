import inspect

import pytest
import typer
from typer.testing import CliRunner

from ocpcore.measurements import reader
from ocpdash.cli import main
from ocpdash.cli.read import read


def run(*arguments):
    app = typer.Typer()
    app.command()(read)
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def test_results_go_to_stdout_and_the_account_to_stderr(synthetic):
    result = run(synthetic / "biologic.mpt", "--frequency-hz", "1000")
    header, first, *rest = result.stdout.splitlines()
    assert (header, len(rest)) == ("series,voltage_V,capacitance_uF_cm2,temperature_K,error_uF_cm2,exponent", 6)
    name, voltage, capacitance, *unknown = first.split(",")
    assert unknown == [""] * 3
    assert (name, voltage, round(float(capacitance), 4)) == ("biologic", "-1.5", 16.25)
    assert "Warning: biologic.mpt: The area is 0.5 cm²" in result.stderr
    assert "Rows left out: 7" in result.stderr


def test_output_holds_no_formula_or_control_code_and_reads_back(tmp_path):
    file = tmp_path / "names.csv"
    file.write_text('series,U_V,C_F_m2\n"=SUM(1,2)",1,2\n<b>α</b>\x1b,1,3\n#1,1,4\n\x1b[2J,x,y\n', "utf-8")
    result = run(file)
    assert result.stdout.splitlines()[1:] == ['"\'=SUM(1,2)",1,200,,,', "<b>α</b>,1,300,,,", "#1,1,400,,,"]
    assert "\x1b" not in result.stderr
    names = [series.name for series in reader.read([("again.csv", result.stdout.encode())]).series]
    assert names == ["=SUM(1,2)", "<b>α</b>", "#1"]


def test_the_library_and_the_command_take_the_declared_options():
    for function in (reader.read, read):
        assert list(inspect.signature(function).parameters) == ["files", *reader.OPTIONS]


def refused(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        main(list(map(str, arguments)))
    assert stop.value.code == 2
    return capsys.readouterr()


def test_bad_files_are_all_named_and_do_not_stop_the_good_one(synthetic, tmp_path, capsys):
    (tmp_path / "a.mpr").write_bytes(b"\0")
    (tmp_path / "b.txt").write_text("Dear colleague")
    files = tmp_path / "a.mpr", synthetic / "capacitance.csv", tmp_path / "b.txt"
    out, err = refused(capsys, "read", *files)
    assert out.count("\ncapacitance,") == 7
    assert "Error: a.mpr" in err and "Error: b.txt" in err
    assert not refused(capsys, "fit", *files).out


def test_a_table_that_is_not_understood_is_shown_and_can_be_explained(layouts, capsys):
    file = layouts / "doubtful_heading_missing.mpt"
    err = refused(capsys, "read", file).err
    assert "1.000000e+04 | 5.000000e+01" in err and "Error: --columns" in err
    result = run(
        file, "--columns", "frequency,Zreal,-Zimag,,voltage", "--extract", "circuit", "--temperature-k", 300
    )
    _, voltage, capacitance, kelvin, error, exponent = result.stdout.splitlines()[1].split(",")
    assert list(map(float, (voltage, capacitance, kelvin, exponent))) == pytest.approx(
        [0.1, 20.5, 300, 1], rel=1e-4
    )
    (again,) = reader.read([("again.csv", result.stdout.encode())]).series
    assert [*again.temperature_K, *again.error_uF_cm2, *again.exponent] == [300, float(error), float(exponent)]
