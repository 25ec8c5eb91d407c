"""Filling the shipped templates. Text stays text in those that are markup."""

from panel.files.shipped import ASSETS


def render_template(name: str, /, **values: object) -> str:
    """`name` is a file in `assets/templates`. A value that it lacks is an error."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(ASSETS / "templates"),
        autoescape=jinja2.select_autoescape(("html", "svg")),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template(name).render(values)
