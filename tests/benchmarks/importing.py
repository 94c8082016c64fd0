"""Times importing and reading 100,000 price rows. Run as a script."""

import csv
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
import xlsxwriter

from solver_core.files.reading import read_tables

COMMAND = [sys.executable, "-c", "from solver_core.cli.main import run; run()"]


def price_rows():
    draw = random.Random(1)
    yield "Vendor", "Part No.", "From", "Unit Price"
    for supplier in range(25):
        for item in range(1000):
            for start in (1, 100, 500, 1000):
                yield f"Supplier {supplier}", f"P-{item}", start, draw.randrange(100, 50_000) / 100


def write_files(folder):
    header, *rows = price_rows()
    with (folder / "plain.csv").open("w", newline="") as file:
        csv.writer(file).writerows([header, *rows])
    with (folder / "german.csv").open("w", newline="", encoding="cp1252") as file:
        german = ([*row[:3], f"{row[3]:.2f} €".replace(".", ",")] for row in rows)
        csv.writer(file, delimiter=";").writerows([("Lieferant", "Artikel", "Ab Menge", "Preis"), *german])
    with xlsxwriter.Workbook(folder / "workbook.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([header, *rows]):
            sheet.write_row(number, 0, row)
    (folder / "too many rows.csv").write_bytes(b"Supplier 1,P-1,1,2.50\n" * 2_100_000)


def measure(title, work):
    process = psutil.Process()
    cpu, start = sum(process.cpu_times()[:4]), time.perf_counter()
    work()
    print(
        f"| {title} | {time.perf_counter() - start:.2f} | {sum(process.cpu_times()[:4]) - cpu:.2f} |",
        flush=True,
    )


def import_file(path, code):
    words = ["import", str(path), "--into", str(path.with_suffix(""))]
    done = subprocess.run([*COMMAND, *words], capture_output=True, text=True, check=False)
    assert done.returncode == code, done.stderr


def main():
    print("| task | seconds | CPU seconds |\n| --- | ---: | ---: |")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_files(folder)
        for name in ("plain.csv", "german.csv", "workbook.xlsx"):
            measure(f"procure import, 100,000 rows, {name}", lambda name=name: import_file(folder / name, 0))
        measure("refuse 2,100,000 rows", lambda: import_file(folder / "too many rows.csv", 2))
        measure("read an event folder of 100,000 prices", lambda: read_tables(folder / "plain"))


if __name__ == "__main__":
    main()
