"""Reads published tables, and asks where it could misread one.

A file goes through these steps, each in its own modules:

1. ``grid`` (with ``codepages`` and ``workbook``) turns its bytes into rows of cells.
2. ``layout`` finds the header and the body, and ``columns`` (with ``spans``) the names and the
   votes.
3. ``scope`` and ``axes`` give the rows in question and their values, skipped rows included.
4. ``rules`` (with ``vocabulary``, ``totals``, ``voters`` and ``hierarchy``) judges all the rows
   and columns.
5. ``advice`` words every doubt in one message, and ``table`` joins the steps.
"""
