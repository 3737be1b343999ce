"""One made-up register of spells, and ways of writing it down as researchers do."""

import csv
import gzip
import io
import zipfile
from dataclasses import dataclass

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyreadstat

FIRST, LAST = 12 * 2008, 12 * 2012 - 1
KOREAN = {
    "person_id": "개인번호",
    "birth_year": "출생연도",
    "sex": "성별",
    "resident_number": "주민번호",
    "year": "연도",
    "month": "연월",
    "first_month": "시작연월",
    "last_month": "종료연월",
    "period": "기간",
    "months_paid": "납부월수",
    "monthly_income": "기준소득월액",
    "status": "가입상태",
}
MONTH_FORMS = ("{}-{:02}", "{}{:02}", "{}.{:02}", "{}년 {}월")
SEXES = (("male", "female"), ("남", "여"), ("남자", "여자"), ("M", "F"), (1, 2))


@dataclass(frozen=True)
class Style:
    korean: bool = False
    month: str = MONTH_FORMS[0]
    sexes: tuple = SEXES[0]
    by_resident_number: bool = False
    one_period_column: bool = False


def spells(seed=0, people=12):
    """Paid and exempt spells with gaps. Someone pays in the first month, and in the last."""
    random = np.random.default_rng(seed)
    rows = []
    for person in range(1, people + 1):
        who = person, int(random.choice([1955, 1968, 1979, 1988])), int(random.integers(2))
        start, pays = FIRST + int(random.integers(6)) * (person > 1), True
        while start <= LAST:
            end = LAST if person == 1 else min(start + int(random.integers(20)), LAST)
            rows.append((*who, start, end, 1000 * int(random.integers(500, 4000)), pays))
            start, pays = end + 1 + int(random.choice([0, 0, 7])), random.random() < 0.8
    columns = ["person_id", "birth_year", "female", "first", "last", "income", "pays"]
    return pd.DataFrame(rows, columns=columns)


def by_month(spells):
    months = [
        range(first, last + 1) for first, last in zip(spells["first"], spells["last"], strict=True)
    ]
    return spells.assign(month=months).explode("month").astype({"month": int})


def expected(spells):
    """The yearly rows that every way of writing these spells must be read as."""
    paid = by_month(spells).query("pays")
    rows = []
    for (person, born, female), months in paid.groupby(["person_id", "birth_year", "female"]):
        for year in range(FIRST // 12, LAST // 12 + 1):
            incomes = months["income"][months["month"] // 12 == year].tolist()
            mean = sum(incomes) / len(incomes) if incomes else 0
            rows.append((person, born, ("male", "female")[female], year, len(incomes), mean))
    columns = ["person_id", "birth_year", "sex", "year", "months_paid", "monthly_income"]
    return pd.DataFrame(rows, columns=columns)


def laid_out(spells, layout, style=Style()):
    def month(numbers):
        return [style.month.format(number // 12, number % 12 + 1) for number in numbers]

    def status(pays):
        return np.where(pays, *(("납부", "납부예외") if style.korean else ("paying", "exempt")))

    name = (lambda field: KOREAN[field]) if style.korean else (lambda field: field)
    if layout == "yearly":
        rows = expected(spells)
        rows["female"] = (rows["sex"] == "female").astype(int)
        own = {field: rows[field] for field in ("year", "months_paid", "monthly_income")}
    elif layout == "monthly":
        rows = by_month(spells).reset_index(drop=True)
        own = {
            "month": month(rows["month"]),
            "monthly_income": rows["income"],
            "status": status(rows["pays"]),
        }
    elif layout == "spells":
        rows, first, last = spells, month(spells["first"]), month(spells["last"])
        own = {"first_month": first, "last_month": last}
        if style.one_period_column:
            own = {"period": [f"{start} ~ {end}" for start, end in zip(first, last, strict=True)]}
        own["monthly_income"] = rows["income"]
        own["months_paid"] = (rows["last"] - rows["first"] + 1) * rows["pays"]
    else:
        rows, months = spells.drop_duplicates("person_id").reset_index(drop=True), by_month(spells)
        months["status"] = status(months["pays"])
        wide = months.pivot(index="person_id", columns="month", values=["income", "status"])
        own, name = {}, lambda field, plain=name: plain(field) if field in KOREAN else field
        for number, text in zip(range(FIRST, LAST + 1), month(range(FIRST, LAST + 1)), strict=True):
            own[f"{name('monthly_income')}_{text}"] = wide["income", number].to_numpy(float)
            own[f"{name('status')}_{text}"] = wide["status", number].fillna("").to_numpy(str)
    who = {"birth_year": rows["birth_year"], "sex": [style.sexes[f] for f in rows["female"]]}
    if style.by_resident_number:
        who = {
            "resident_number": (rows["birth_year"] % 100 * 100_000 + 3151 + rows["female"]).astype(
                str
            )
        }
    return pd.DataFrame({"person_id": rows["person_id"], **who, **own}).rename(columns=name)


def as_text(frame, delimiter=",", money="{:.15g}", title="", decimal="."):
    def cell(value):
        if not isinstance(value, int | float):
            return value
        text = "" if pd.isna(value) else money.format(value) if value >= 10_000 else f"{value:g}"
        return text.translate(str.maketrans(".,", ",.")) if decimal == "," else text

    out = io.StringIO()
    rows = [list(frame), *([cell(value) for value in row] for row in frame.astype(object).values)]
    csv.writer(out, delimiter=delimiter).writerows(rows)
    return title + out.getvalue()


def stored(frame, kind, folder):
    """What to give `read_register`."""
    path = folder / f"register.{kind}"
    if kind == "csv.gz":
        path.write_bytes(gzip.compress(as_text(frame).encode("cp949")))
    elif kind == "zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("자료/가입이력.tsv", as_text(frame, "\t").encode("utf-16"))
    elif kind == "parquet":
        frame.to_parquet(path)
    elif kind == "xlsx":
        book = openpyxl.Workbook()
        book.active.append(["메타정보"])
        sheet = book.create_sheet("데이터")
        for row in [["가입이력"], [], list(frame), *frame.astype(object).values.tolist()]:
            sheet.append([None if pd.isna(cell) else cell for cell in row])
        book.save(path)
    elif kind in ("dta", "sav", "xpt"):
        # Their names allow few characters, so the labels say what each variable is.
        numbered = frame.set_axis([f"v{n}" for n in range(frame.shape[1])], axis=1)
        write = {
            "dta": pyreadstat.write_dta,
            "sav": pyreadstat.write_sav,
            "xpt": pyreadstat.write_xport,
        }
        write[kind](numbered, path, column_labels=list(frame))
    else:
        return {"DataFrame": frame, "Arrow": pa.Table.from_pandas(frame)}[kind]
    return path


def assert_reads_as(register, rows):
    frame = register.to_frame()[list(rows)].astype({"person_id": int})
    pd.testing.assert_frame_equal(frame, rows, check_dtype=False, rtol=1e-12)
