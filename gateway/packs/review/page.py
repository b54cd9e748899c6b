"""The outline as one HTML page that needs no script and no network."""

from pathlib import Path

import jinja2

from gateway.engine.policy import Pack
from gateway.packs.review import french
from gateway.packs.review.outline import Section


def to_html(pack: Pack, sections: list[Section]) -> str:
    written = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
    template: jinja2.Template = jinja2.Template(
        written,
        autoescape=True,
        trim_blocks=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: french.glued(value) if type(value) is str else value,
    )
    return template.render(pack=pack, sections=sections, approval=french.APPROVAL)
