"""The cut book's pages, in order and numbered."""

from __future__ import annotations

from collections.abc import Iterator

from cutplan import Plan, measures
from cutplan.steps import steps
from cutplan_addin.paper import front, lettering, pattern_page
from cutplan_addin.paper.flow import MARGIN, WIDTH
from cutplan_addin.paper.marks import PAGE_HEIGHT, Page, Writing
from cutplan_addin.report.wording import Wording


def pages(plan: Plan, words: Wording, stamp: str) -> Iterator[Page]:
    body: list[Page] = []
    seconds: dict[str, float] = {}
    for pattern in plan.patterns:
        done = steps(pattern)
        seconds[pattern.id] = measures.saw_work(pattern, done).seconds
        body += pattern_page.pages(pattern, done, seconds[pattern.id], words)
    every = front.pages(plan, seconds, words) + body
    baseline = PAGE_HEIGHT - MARGIN
    made = Writing(lettering.fitted(stamp, WIDTH - 110, 7), (MARGIN, baseline), 7)
    for number, page in enumerate(every, 1):
        text = words.say("Page {number} of {pages}", number=number, pages=len(every))
        yield [*page, made, Writing(text, (MARGIN + WIDTH, baseline), 8, align="right")]
