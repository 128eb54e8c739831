// Draws the document model of exhibit/document.py.
#let doc = json(bytes(sys.inputs.document))
#let style = json(bytes(sys.inputs.style))
#let (ink, muted, accent, rule, shade) = ("ink", "muted", "accent", "rule", "shade").map(name => rgb(style.colours.at(name)))

// A word too long for any column may break between its characters.
#let long-word = regex("[!-~]{" + str(style.longest_word + 1) + ",}")
// A figure stays on one line with its sign and its unit.
#let quantity = regex("[-−+]?\\b\\d[\\d.]* (?:[kMG]Hz|dB[mid]?|[cm]?m|[mµ]?[WVAT](?:/(?:c?m|kg))?|g|CFR)(?:²|\\b)")
#let soft(string) = if string.len() > style.longest_word and string.contains(long-word) {
  show long-word: word => word.text.clusters().map(box).join()
  string
} else if string.contains(quantity) {
  show quantity: box
  string
} else { string }

// Text is a string, or a list of runs that may be raised or lowered.
#let rich(value) = if type(value) == str { soft(value) } else {
  value.map(((run, shift)) => if shift == "" { soft(run) } else {
    let script = if shift == "raised" { super.with(baseline: -0.38em) } else { sub.with(baseline: 0.16em) }
    script(typographic: false, size: style.script_scale * 1em, run.replace(" ", "\u{a0}"))
  }).join()
}

#set document(
  title: (doc.title, doc.subtitle).filter(part => part != "").join(": "),
  author: if doc.author == "" { () } else { doc.author },
  date: datetime(year: doc.date.at(0), month: doc.date.at(1), day: doc.date.at(2)),
)
#set text(font: "Libertinus Serif", size: 10.5pt, fill: ink, ligatures: false, lang: "en")
#set par(leading: 0.52em, spacing: 0.85em)
#let top-margin = 66
#set page(
  paper: style.paper,
  margin: (x: style.margin * 1pt, top: top-margin * 1pt, bottom: 56pt),
  header-ascent: 24pt, // Room for the caption of a table that continues.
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
#show heading: set block(above: 1.15em, below: 0.65em, sticky: true)
#set table(inset: (x: style.padding * 1pt, y: 3.4pt), stroke: 0.4pt + rule)
#set table.cell(breakable: false)

#let equation(parts) = parts.map(part => {
  if type(part) == str { math.upright(text(part)) }
  else if part.kind == "Fraction" { math.frac(equation(part.above), equation(part.below)) }
  else if part.kind == "Root" { math.sqrt(equation(part.inside)) }
  else {
    let script(string) = if string != "" { math.upright(text(string)) }
    math.attach(text(font: "Libertinus Serif", style: if part.name.len() == 1 { "italic" } else { "normal" }, part.name), b: script(part.sub), t: script(part.sup))
  }
}).join()

#let caption(body) = text(size: 9.5pt, weight: "bold", body)

#let draw-table(it, start) = block(breakable: not it.whole, above: 1.1em, below: 1.1em, {
  if it.caption != "" { block(sticky: true, below: 0.55em, [#caption(rich(it.caption))#metadata(none)#start]) }
  else { [#metadata(none)#start] }
  set text(size: it.size_pt * 1pt)
  set par(leading: 0.4em)
  let sides = it.columns.map(column => (left: left, center: center, right: right).at(column.align))
  let headings = it.columns.map(column => {
    strong(rich(column.name))
    if column.unit != "" { linebreak(); "(" + rich(column.unit) + ")" }
  })
  if not it.whole {
    // It stands in the margin above the repeated headings, so that it cannot move a page break.
    let continued = context if here().page() > locate(start).page() {
      place(top + left, dx: -style.padding * 1pt, dy: -15.5pt, box(width: it.widths_pt.sum() * 1pt, align(left, caption(it.continued))))
    }
    headings.at(0) = continued + headings.at(0)
  }
  let row(index) = it.rows.at(index).map(cell => if index in it.bold_rows { strong(rich(cell)) } else { rich(cell) })
  block(below: 0.6em, sticky: it.whole and it.footnotes != (), table(
    columns: it.widths_pt.map(width => width * 1pt),
    fill: (_, y) => if y == 0 { shade },
    align: (x, y) => sides.at(x) + if y == 0 { bottom } else { horizon },
    table.header(..headings),
    ..range(it.rows.len()).map(row).flatten(),
  ))
  set text(size: 8.5pt, fill: muted)
  set par(spacing: 0.55em)
  for footnote in it.footnotes { par(rich(footnote)) }
})

#let draw-signatures(it) = block(breakable: false, above: 1.1em, for signers in it.rows {
  let blank(label) = block(width: 100%, inset: (top: 3pt), stroke: (top: 0.4pt + muted), text(size: 8.5pt, fill: muted, label))
  let who(signer) = {
    if signer.name == "" { v(11pt); blank("Name") } else { soft(signer.name) }
    if signer.title != "" { block(above: 0.5em, text(size: 9.5pt, fill: muted, soft(signer.title))) }
  }
  block(below: 1.4em, grid(
    columns: (1fr,) * calc.max(2, it.rows.first().len()), column-gutter: 24pt, row-gutter: (26pt, 7pt),
    ..signers.enumerate().map(((x, signer)) => (
      grid.cell(x: x, y: 0, strong(soft(signer.role))),
      grid.cell(x: x, y: 1, grid(columns: (2fr, 1fr), column-gutter: 8pt, blank("Signature"), blank("Date"))),
      grid.cell(x: x, y: 2, who(signer)),
    )).flatten(),
  ))
})

#let draw(it, id, cover: false) = {
  if it.kind == "Paragraph" {
    let body = [#if it.lead != "" { strong(rich(it.lead)) } #rich(it.text)]
    if it.style == "quote" {
      block(inset: (left: 10pt, y: 3pt), stroke: (left: 1.5pt + rule), breakable: false, sticky: it.keep_with_next, body)
    } else {
      block(sticky: it.keep_with_next, par(text(size: if it.style == "small" { 8.5pt } else { 1em }, body)))
    }
  } else if it.kind == "Formula" {
    block(width: 100%, sticky: it.keep_with_next, math.equation(block: true, equation(it.math)))
  } else if it.kind == "Banner" {
    let (dark, light) = style.verdicts.at(it.verdict).map(rgb)
    block(width: 100%, inset: 8pt, fill: rgb(light), stroke: (left: 3pt + dark), breakable: false, {
      text(size: 13pt, weight: "bold", fill: dark, it.label)
      block(above: 0.7em, rich(it.text))
    })
  } else if it.kind == "Facts" {
    let ruled = (columns: (1fr, 2fr), inset: (y: 5.5pt, right: 8pt), stroke: (y: 0.4pt + rule))
    let close = (columns: (if it.long_labels { 40% } else { auto }, 1fr), column-gutter: 16pt, row-gutter: 0.6em)
    block(below: 1.1em, breakable: it.pairs.len() > style.most_facts_whole, grid(
      ..if cover { ruled } else { close },
      ..it.pairs.map(((label, value)) => (text(fill: muted, rich(label)), rich(value))).flatten().map(grid.cell.with(breakable: false)),
    ))
  } else if it.kind == "Table" {
    draw-table(it, label("table-" + id))
  } else if it.kind == "Figure" {
    block(breakable: false, above: 1.1em, below: 1.1em, {
      image(bytes(it.svg), format: "svg", width: 100%, alt: it.description)
      block(above: 0.5em, caption(rich(it.caption)))
    })
  } else if it.kind == "Picture" {
    block(breakable: false, sticky: true, layout(room => box(stroke: 0.4pt + rule, image(
      bytes(it.png), format: "png", width: calc.min(it.width_pt * 1pt, room.width), alt: it.description,
    ))))
  } else if it.kind == "Signatures" {
    draw-signatures(it)
  }
}

#let logo(width, height, side) = box(width: width, align(side, image(bytes(doc.logo), height: height, fit: "contain", alt: "Logo")))

#let cover() = page(header: none, margin: (x: style.cover_margin * 1pt, top: 60pt), {
  if doc.logo != none { align(center, logo(220pt, 64pt, center)) }
  v(2fr)
  block(width: 100%, inset: (y: 20pt), stroke: (y: 1.5pt + accent), align(center, {
    text(size: 27pt, weight: "bold", fill: accent, doc.title)
    if doc.subtitle != "" { block(above: 1.5em, text(size: 15pt, soft(doc.subtitle))) }
  }))
  v(16pt)
  v(1fr)
  set text(size: 11pt)
  for (index, it) in doc.cover.enumerate() { block(width: 100%, above: 1.5em, draw(it, "cover-" + str(index), cover: true)) }
  v(3fr)
})

#let masthead() = grid(
  columns: (1fr, auto), column-gutter: 16pt, align: horizon,
  {
    text(size: 21pt, weight: "bold", fill: accent, doc.title)
    if doc.subtitle != "" { block(above: 0.9em, text(size: 13pt, soft(doc.subtitle))) }
  },
  if doc.logo != none { logo(150pt, 46pt, right) },
)

#let contents() = {
  heading(level: 1, outlined: false, bookmarked: true, "Contents")
  let indents = style.number_widths.map(width => (width + 0.8) * 1em)
  for index in doc.listed {
    let section = doc.sections.at(index)
    let target = label("section-" + str(index))
    let main = section.level == 1
    block(above: if main { 0.95em } else { 0.55em }, below: 0pt, inset: (left: if main { 0pt } else { indents.first() }), link(target, {
      set text(weight: "bold") if main
      if section.number.contains(" ") { section.number + "\u{2002}" } // As in "Annex A".
      else if section.number != "" { box(width: indents.at(section.level - 1), section.number) }
      soft(section.title)
      box(width: 1fr, inset: (x: 4pt), line(length: 100%, stroke: (paint: muted, thickness: 0.7pt, dash: (0pt, 3.5pt), cap: "round")))
      context str(locate(target).page())
    }))
  }
}

#let title(index) = {
  let section = doc.sections.at(index)
  let number = if section.number != "" { section.number + "\u{2002}" }
  [#heading(level: section.level, number + rich(section.title))#label("section-" + str(index))]
}

#set page(header: none, footer: none) if doc.start > 0
#if doc.start == 0 { if doc.cover != () { cover() } else { masthead() } }
#for index in range(doc.start, doc.stop) {
  let section = doc.sections.at(index)
  if index == doc.contents_before {
    contents()
    if doc.cover != () { pagebreak(weak: true) }
  }
  if section.new_page { pagebreak(weak: true) }
  title(index)
  for (position, it) in section.blocks.enumerate() {
    // A formula stays with the key to its symbols, but not with the next section.
    if it.kind == "Formula" { it.keep_with_next = position + 1 < section.blocks.len() }
    draw(it, str(index) + "-" + str(position))
  }
}
// Pages that pdf_binding.py fills. Their unseen headings serve the outline and the contents.
#for headings in doc.reserved {
  page(for (index, top-pt) in headings { place(top + left, dy: (top-pt - top-margin + 10) * 1pt, hide(title(index))) })
}
