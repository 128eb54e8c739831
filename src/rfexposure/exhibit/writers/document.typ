// Draws the document model of exhibit/document.py.
#let doc = json(bytes(sys.inputs.document))
#let style = json(bytes(sys.inputs.style))
#let (ink, muted, accent, rule, shade) = ("ink", "muted", "accent", "rule", "shade").map(name => rgb(style.colours.at(name)))

// A word too long for any column may break between its characters.
#let long-word = regex("[!-~]{" + str(style.longest_word + 1) + ",}")
#let soft(string) = if string.len() > style.longest_word and string.contains(long-word) {
  show long-word: word => word.text.clusters().map(box).join()
  string
} else { string }

#set document(
  title: (doc.title, doc.subtitle).filter(part => part != "").join(": "),
  author: if doc.author == "" { () } else { doc.author },
  date: datetime(year: doc.date.at(0), month: doc.date.at(1), day: doc.date.at(2)),
)
#set text(font: "Libertinus Serif", size: 10.5pt, fill: ink, ligatures: false, lang: "en")
#set par(leading: 0.55em, spacing: 0.9em)
#set page(
  paper: style.paper,
  margin: (x: style.margin * 1pt, top: 68pt, bottom: 62pt),
  header: {
    set text(size: 8.5pt, fill: muted)
    grid(columns: (1fr, auto), column-gutter: 12pt, align: (left + bottom, right + bottom), doc.header_left, doc.header_right)
  },
  footer: context {
    set text(size: 8.5pt, fill: muted)
    [#doc.footer #h(1fr) Page #counter(page).display() of #counter(page).final().first()]
  },
)
#show heading: set text(fill: accent)
#show heading.where(level: 1): set text(size: 13.5pt)
#show heading.where(level: 2): set text(size: 11.5pt)
#show heading: set block(above: 1.35em, below: 0.75em)

#let equation(parts) = parts.map(part => {
  if type(part) == str { math.upright(text(part)) }
  else if part.kind == "Fraction" { math.frac(equation(part.above), equation(part.below)) }
  else if part.kind == "Root" { math.sqrt(equation(part.inside)) }
  else {
    let script(string) = if string != "" { math.upright(text(string)) }
    math.attach(text(font: "Libertinus Serif", style: if part.name.len() == 1 { "italic" } else { "normal" }, part.name), b: script(part.sub), t: script(part.sup))
  }
}).join()

#let draw-table(it) = block(breakable: not it.whole, above: 1.3em, below: 1.3em, {
  block(sticky: true, below: 0.55em, text(size: 9.5pt, weight: "bold", soft(it.caption)))
  set text(size: it.size_pt * 1pt)
  set par(leading: 0.4em)
  let sides = it.columns.map(column => (left: left, center: center, right: right).at(column.align))
  let row(index) = it.rows.at(index).map(cell => if index in it.bold_rows { strong(soft(cell)) } else { soft(cell) })
  set table.cell(breakable: false)
  block(below: 0.6em, table(
    columns: it.widths_pt.map(width => width * 1pt),
    inset: (x: style.padding * 1pt, y: 3.6pt),
    stroke: 0.4pt + rule,
    fill: (_, y) => if y == 0 { shade },
    align: (x, y) => sides.at(x) + if y == 0 { bottom } else { horizon },
    table.header(..it.columns.map(column => {
      strong(soft(column.name))
      if column.unit != "" { linebreak(); "(" + column.unit + ")" }
    })),
    ..range(it.rows.len()).map(row).flatten(),
  ))
  set text(size: 8.5pt, fill: muted)
  set par(spacing: 0.55em)
  for footnote in it.footnotes { par(soft(footnote)) }
})

#let draw(it) = {
  if it.kind == "Paragraph" {
    let body = [#if it.lead != "" { strong(soft(it.lead)) } #soft(it.text)]
    if it.style == "quote" {
      block(inset: (left: 10pt, y: 3pt), stroke: (left: 1.5pt + rule), breakable: false, sticky: it.keep_with_next, body)
    } else {
      block(sticky: it.keep_with_next, par(text(size: if it.style == "small" { 8.5pt } else { 1em }, body)))
    }
  } else if it.kind == "Formula" {
    block(width: 100%, sticky: true, math.equation(block: true, equation(it.math)))
  } else if it.kind == "Banner" {
    let (dark, light) = style.verdicts.at(it.verdict).map(rgb)
    block(width: 100%, inset: 9pt, fill: rgb(light), stroke: (left: 3pt + dark), breakable: false, {
      text(size: 13pt, weight: "bold", fill: dark, it.label)
      block(above: 0.7em, soft(it.text))
    })
  } else if it.kind == "Facts" {
    block(breakable: it.pairs.len() > 12, grid(
      columns: (auto, 1fr), column-gutter: 16pt, row-gutter: 0.6em,
      ..it.pairs.map(((label, value)) => (text(fill: muted, label), soft(value))).flatten(),
    ))
  } else if it.kind == "Table" {
    draw-table(it)
  } else if it.kind == "Figure" {
    block(breakable: false, above: 1.3em, below: 1.3em, {
      image(bytes(it.svg), format: "svg", width: 100%, alt: it.description)
      block(above: 0.5em, text(size: 9.5pt, weight: "bold", it.caption))
    })
  } else if it.kind == "Signatures" {
    let blank(label) = block(width: 100%, inset: (top: 3pt), stroke: (top: 0.4pt + muted), text(size: 8.5pt, fill: muted, label))
    block(breakable: false, inset: (top: 20pt), grid(
      columns: (3fr, 3fr, 2fr), column-gutter: 16pt, row-gutter: 30pt,
      ..it.signers.map(signer => (signer.role + " (name)", "Signature", "Date").map(blank)).flatten(),
    ))
  }
}

#grid(
  columns: (1fr, auto), column-gutter: 16pt, align: horizon,
  {
    text(size: 21pt, weight: "bold", fill: accent, doc.title)
    if doc.subtitle != "" { block(above: 0.9em, text(size: 13pt, soft(doc.subtitle))) }
  },
  if doc.logo != none { box(width: 150pt, align(right, image(bytes(doc.logo), height: 46pt, fit: "contain", alt: "Logo"))) },
)
#for section in doc.sections {
  heading(level: section.level, [#section.number #h(0.4em) #soft(section.title)])
  for it in section.blocks { draw(it) }
}
