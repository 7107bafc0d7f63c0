"""The building blocks of a document, in Markdown and in LaTeX."""

import re
from collections.abc import Sequence

from ..model.polynomial import signed_sum
from .dialects import LATEX, TEXT, Dialect


class Markdown:
    def set_aside(self, title: str, text: str) -> bool:
        """Tells whether this long text will come in an appendix, so that it need not stand in its place."""
        return False

    def begin(self, title: str) -> str:
        return f"# {title}\n\n"

    def end(self) -> str:
        return ""

    def heading(self, text: str) -> str:
        return f"## {text}\n\n"

    def paragraph(self, text: str) -> str:
        return f"{text}\n\n"

    def strong(self, text: str) -> str:
        return f"**{text}**"

    def escape(self, text: str) -> str:
        return re.sub(r"([*_`<])", r"\\\1", text)

    def math(self, latex: str) -> str:
        return f"${latex}$"

    # Long polynomials are plain text here: viewers do not break formulas, and text can be copied.
    dialect: Dialect = TEXT

    def long_sum(self, name: str, parts: Sequence[str]) -> str:
        return f"```\n{name} = {signed_sum(parts)}\n```\n\n"

    def table(self, header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
        return "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows]) + "\n"


class Latex(Markdown):
    """It needs no packages. Formulas are inline and ragged, so that they break across lines and pages."""

    dialect = LATEX

    def __init__(self) -> None:
        self.appendix: list[str] = []

    def set_aside(self, title: str, text: str) -> bool:
        self.appendix.append(f"{self.strong(title)}\n\n{{\\scriptsize\n{text}}}\n\n")
        return True

    def begin(self, title: str) -> str:
        return (
            "\\documentclass{article}\n"
            "\\addtolength{\\textwidth}{4cm}\\addtolength{\\hoffset}{-2cm}\n"
            "\\begin{document}\n\\raggedright\\setlength{\\parskip}{6pt}\n"
            f"\\section*{{{self.escape(title)}}}\n\n"
        )

    def end(self) -> str:
        opening = "\\newpage\n" + self.heading("Appendix: the long polynomials") if self.appendix else ""
        return opening + "".join(self.appendix) + "\\end{document}\n"

    def heading(self, text: str) -> str:
        return f"\\subsection*{{{self.escape(text)}}}\n\n"

    def strong(self, text: str) -> str:
        return f"\\textbf{{{text}}}"

    def escape(self, text: str) -> str:
        special = {"^": "\\^{}", "<": "$<$", ">": "$>$", "`": "", "*": "$*$", "--": "-{}-"}
        return re.sub(r"--|[\^<>`*_#%&$]", lambda match: special.get(match[0], "\\" + match[0]), text)

    def math(self, latex: str) -> str:
        broken = re.sub(r"([0-9]{40})(?=[0-9])", "\\1\\\\allowbreak\n", latex)
        return "$" + re.sub(r"([^\n]{200}[^\n ]*) ", "\\1\n", broken) + "$"

    def long_sum(self, name: str, parts: Sequence[str]) -> str:
        """Writes the sum in paragraphs of bounded length, because TeX holds a paragraph in memory whole."""
        chunks: list[list[str]] = [[]]
        size = 0
        for part in parts:
            if size > 20_000:
                chunks.append([])
                size = 0
            chunks[-1].append(part)
            size += len(part)
        first, *others = chunks
        texts = [f"{name} = {signed_sum(first)}", *(signed_sum(["{}", *chunk]) for chunk in others)]
        return "".join(self.paragraph(self.math(text)) for text in texts)

    def table(self, header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
        head, *body = (" & ".join(map(self.escape, row)) + " \\\\\n" for row in [header, *rows])
        return (
            f"\\begin{{tabular}}{{{'l' * len(header)}}}\n{head}\\hline\n{''.join(body)}\\end{{tabular}}\n\n"
        )
