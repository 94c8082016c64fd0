from installer.format_reference import PAGE, refreshed


def test_the_format_reference_matches_the_schema():
    page = PAGE.read_text(encoding="utf-8")
    assert page == refreshed(page), "Run: python -m installer.format_reference"


def test_a_stale_table_is_rewritten_and_the_prose_around_it_is_kept():
    page = refreshed(PAGE.read_text(encoding="utf-8"))
    stale = page.replace("| `weight` |", "| `mass` |")
    assert stale != page
    assert refreshed(stale) == page
