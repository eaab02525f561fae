package table

import (
	"fmt"
	"html"
	"strings"
)

// Markdown lays the table out in GitHub's dialect.
func (t *Table) Markdown() string {
	var b strings.Builder
	line := func(cells []string) { b.WriteString("| " + strings.Join(cells, " | ") + " |\n") }
	escaped := func(cells []Cell) []string {
		texts := make([]string, len(t.Columns))
		for c, cell := range cells {
			texts[c] = EscapeMarkdown(cell.text)
		}
		return texts
	}
	rules := make([]string, len(t.Columns))
	for c, column := range t.Columns {
		rules[c] = "--:"
		if column.Left {
			rules[c] = ":--"
		}
	}
	b.WriteString(EscapeMarkdown(t.Caption.text) + "\n")
	for i, block := range t.Blocks {
		// Markdown has no cell that spans columns, so a title starts a new table.
		if block.Title.text != "" {
			fmt.Fprintf(&b, "\n**%s**\n", EscapeMarkdown(block.Title.text))
		}
		if i == 0 || block.Title.text != "" {
			b.WriteString("\n")
			line(escaped(t.heads()))
			line(rules)
		}
		for _, row := range block.Rows {
			line(escaped(row))
		}
	}
	if len(t.Notes) > 0 {
		b.WriteString("\n")
	}
	for _, note := range t.Notes {
		b.WriteString("- Note: " + EscapeMarkdown(Printable(note)) + "\n")
	}
	return b.String()
}

// EscapeMarkdown keeps s from being read as markup inside a line.
func EscapeMarkdown(s string) string {
	var b strings.Builder
	for _, r := range s {
		switch {
		case strings.ContainsRune("<>&", r):
			b.WriteString(html.EscapeString(string(r)))
		case strings.ContainsRune("\\`*_[]|~$#", r):
			b.WriteString(`\` + string(r))
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// HTML lays the table out as an element of a page.
func (t *Table) HTML() string {
	var b strings.Builder
	line := func(tag string, cells []Cell) {
		b.WriteString("<tr>")
		for c, cell := range cells {
			attributes := ""
			if t.Columns[c].Left {
				attributes = ` class="l"`
			}
			if t.Prose && tag == "th" {
				attributes += fmt.Sprintf(` style="width:%.0f%%"`, 100*t.Columns[c].Share)
			}
			fmt.Fprintf(&b, "<%s%s>%s</%[1]s>", tag, attributes, html.EscapeString(cell.text))
		}
		b.WriteString("</tr>\n")
	}
	fmt.Fprintf(&b, "<p class=\"caption\">%s</p>\n<div class=\"scroll\"><table>\n<thead>", html.EscapeString(t.Caption.text))
	line("th", t.heads())
	b.WriteString("</thead>\n")
	for _, block := range t.Blocks {
		b.WriteString("<tbody>\n")
		if block.Title.text != "" {
			fmt.Fprintf(&b, "<tr><th class=\"l title\" colspan=\"%d\">%s</th></tr>\n", len(t.Columns), html.EscapeString(block.Title.text))
		}
		for _, row := range block.Rows {
			line("td", row)
		}
		b.WriteString("</tbody>\n")
	}
	b.WriteString("</table></div>\n")
	for _, note := range t.Notes {
		fmt.Fprintf(&b, "<p class=\"note\">%s</p>\n", html.EscapeString(Printable(note)))
	}
	return b.String()
}
