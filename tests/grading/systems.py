"""One made-up class, as each course system exports it and as each names what it hands in."""

import zipfile
from dataclasses import dataclass

from tests.grading.classroom import assign


@dataclass(frozen=True)
class Person:
    first: str
    last: str
    number: str
    login: str
    inner: int

    @property
    def email(self):
        return f"{self.login}@uni.test"


INES = Person("Inês", "Prado", "00520", "i_prado", 811)
KOFI = Person("Kofi", "D'Arcy-Ng", "00521", "prado", 812)
MIN = Person("Min", "Li", "00522", "ml3", 813)
OTHER_MIN = Person("Min", "Li", "00523", "ml4", 814)
ABSENT = Person("Rolf", "Aas", "00524", "ra5", 815)
CLASS = [INES, KOFI, MIN, OTHER_MIN, ABSENT]
STRANGER = Person("Vera", "Stone", "00999", "vs9", 999)


def table(head, row, marks, tail=""):
    lines = [row.format(p=person, mark=marks.get(person, "")) for person in CLASS]
    return "\r\n".join([head, *lines, tail])


class Canvas:
    file = "grades.csv"

    def export(self, marks):
        head = (
            "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (70),Kiosks (71),Current Score\r\n"
            ",,,,,,Manual Posting,\r\n    Points Possible,,,,,5.00,8.00,(read only)"
        )
        row = '"{p.last}, {p.first}",{p.inner},{p.number},{p.login},A,4.50,{mark},90.00'
        return table(head, row, marks, '"Student, Test",890,,ab12cd,A,,,\r\n').encode("utf-8-sig")

    def id(self, person):
        return person.number

    def files(self, person, name, text, day):
        who = "".join(filter(str.isalpha, person.last + person.first)).lower()
        return {f"{who}{'_LATE' * (day > 5)}_{person.inner}_{day}0{person.inner}_{name}": text}


class Moodle(Canvas):
    file = "Grades-Kiosks.csv"
    head = (
        'Identifier,"Full name","Email address",Status,Grade,"Maximum Grade",'
        '"Last modified (grade)","Feedback comments"'
    )

    def export(self, marks):
        row = (
            '"Participant {p.inner}","{p.first} {p.last}",{p.email},Submitted,{mark},8.00,-,"a,\nb"'
        )
        late = "prado@uni.test,Submitted for grading - 1 day 2 hours late"
        text = table(self.head, row, marks).replace(",prado@uni.test,Submitted", f",{late}")
        return text.encode("utf-8-sig")

    def id(self, person):
        return person.email

    def files(self, person, name, text, day):
        return {f"{person.first} {person.last}_{person.inner}_assignsubmission_file/{name}": text}


class Blackboard(Canvas):
    file = "gc_Q1.xls"

    def export(self, marks):
        head = '"Last Name"|"First Name"|"Username"|"Student ID"|"Kiosks [Total Pts: 8 Score] !55"'
        row = '"{p.last}"|"{p.first}"|"{p.login}"|"{p.number}"|"{mark}"'
        return table(head, row, marks).replace("|", "\t").replace("!", "|").encode("utf-16")

    def files(self, person, name, text, day):
        start = f"Kiosks_1_{person.login}_attempt_2026-10-{day:02}-09-30-00"
        note = f"Name: {person.first} {person.last} ({person.login})\r\nAssignment: Kiosks_1"
        return {f"{start}_{name}": text, f"{start}.txt": note}


class Brightspace(Canvas):
    def export(self, marks):
        head = (
            "OrgDefinedId,Username,Last Name,First Name,"
            "Kiosks Points Grade <Numeric MaxPoints:8 Weight:10>,End-of-Line Indicator"
        )
        return table(head, "#{p.number},#{p.login},{p.last},{p.first},{mark},#", marks).encode()

    def files(self, person, name, text, day):
        folder = f"{person.inner}-4410 - {person.first} {person.last} - Oct {day}, 2026 930 AM"
        return {f"{folder}/{name}": text, "index.html": "<html>"}


class Gradescope(Canvas):
    def export(self, marks):
        head = "First Name,Last Name,SID,Email,Kiosks,Kiosks - Max Points"
        return table(head, "{p.first},{p.last},{p.number},{p.email},{mark},8.0", marks).encode()

    def files(self, person, name, text, day):
        folder = f"submission_{day}{person.inner}"
        about = (
            f"{folder}:\n  :submitters:\n  - :name: {person.first} {person.last}\n"
            f"    :sid: {person.number}\n    :email: {person.email}\n"
            f"  :created_at: 2026-10-{day:02} 09:30:00.000000000\n"
        )
        return {f"export/{folder}/{name}": text, "export/submission_metadata.yml": about}


SYSTEMS = [Canvas(), Moodle(), Blackboard(), Brightspace(), Gradescope()]


def issued(folder, system):
    """The round, and the export that was its roster."""
    (export := folder / system.file).write_bytes(system.export({}))
    assert assign(folder, [], options=["--roster", str(export)]) == 0
    return folder / "round", export


def download(path, *sent):
    """Write a zip of these groups of files. Their parts of an index are joined."""
    contents = {}
    for name, text in (item for group in sent for item in group.items()):
        contents[name] = contents.get(name, "") * name.endswith(".yml") + text
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in contents.items():
            archive.writestr(name, text)
    return path
