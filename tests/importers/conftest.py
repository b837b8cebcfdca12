import io

import pytest
import xlsxwriter

from desktop_app.importers import QuestionError, ReadOptions, read_files


@pytest.fixture
def read(tmp_path):
    """Save each text or bytes as a file, and read them together."""

    def read(*contents, **options):
        paths = [tmp_path / f"file{number}.dat" for number in range(1, len(contents) + 1)]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_files(paths, ReadOptions(**options))

    return read


@pytest.fixture
def question(read):
    """The question that reading raises."""

    def question(*contents, **options):
        with pytest.raises(QuestionError) as raised:
            read(*contents, **options)
        return raised.value

    return question


@pytest.fixture
def workbook():
    """An xlsx file's bytes, from rows for each sheet."""

    def workbook(**sheets):
        content = io.BytesIO()
        settings = {"in_memory": True, "default_date_format": "m/d/yy h:mm"}
        with xlsxwriter.Workbook(content, settings) as book:
            for name, rows in sheets.items():
                sheet = book.add_worksheet(name)
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
        return content.getvalue()

    return workbook
