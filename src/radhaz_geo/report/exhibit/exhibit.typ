// Lays out the blocks that report/exhibit builds. All text arrives as strings, so none is ever read as markup.
#let data = json(bytes(sys.inputs.data))
#let muted = rgb("#4a535c")
#let sheet-width = if data.paper == "a4" { 210mm } else { 8.5in }

#set document(title: data.title, author: data.author, keywords: data.keywords, date: datetime(..data.today))
#set text(font: "Libertinus Serif", size: 10pt, lang: "en", region: "us", hyphenate: false, ligatures: false)
#set par(leading: 0.55em * data.spacing, spacing: 0.8em * data.spacing)
#set page(
  paper: data.paper,
  margin: (x: (sheet-width - 486pt) / 2, top: 52pt, bottom: 56pt),
  footer: context {
    set text(size: 8pt, fill: muted)
    line(length: 100%, stroke: 0.4pt + muted)
    v(-4pt)
    grid(columns: (1fr, auto), column-gutter: 12pt, data.footer, [Page #counter(page).display("1 of 1", both: true)])
  },
)
#set heading(numbering: "1.1")
#show heading.where(level: 1): set text(size: 13pt)
#show heading.where(level: 1): set block(above: 1.3em, below: 0.7em)
#show heading.where(level: 2): set text(size: 10.5pt)
#show heading.where(level: 2): set block(above: 1.2em, below: 0.6em)
#set list(spacing: 0.65em * data.spacing)
#set enum(spacing: 0.8em * data.spacing)

// Tells the program how far down each page the content comes.
#let end = context [#metadata((here().page(), here().position().y / 1pt - 52))<end>]

// Lets a hash or a long file name wrap.
#show regex("\S{70,}"): word => word.text.clusters().map(box).join()

#let subscripts(body) = {
  show regex("_(nf|ff|feed|t|surface)\b"): part => sub(typographic: false, part.text.slice(1))
  body
}
#let small(body) = text(size: 8.5pt, fill: muted, body)
#let picture(svg, width) = image(bytes(svg), format: "svg", width: width * 1pt)

#let rule-table(item) = {
  set text(size: 9pt)
  let cell(value, index) = {
    let body = if value in ("EXCEEDS", "MAY EXCEED") { strong(value) } else { value }
    if index in item.symbolic { subscripts(body) } else { body }
  }
  block(breakable: item.rows.len() > 16, sticky: item.at("leads", default: false), above: 1em, below: 1em, {
    block(sticky: true, below: 0.5em, strong[#item.label. #item.title])
    table(
      columns: item.widths.map(width => if width == 0 { auto } else { width * 1fr }),
      inset: (x: 4pt, y: 3.2pt * data.spacing),
      stroke: (_, y) => (bottom: if y == 0 and item.header.len() > 0 { 0.6pt } else { 0.3pt + luma(190) }, top: if y == 0 and item.header.len() == 0 { 0.6pt }),
      fill: (_, y) => if y == 0 and item.header.len() > 0 { luma(238) },
      ..if item.header.len() > 0 { (table.header(..item.header.map(strong)),) },
      ..item.rows.map(row => row.enumerate().map(((index, value)) => cell(value, index))).flatten(),
    )
    if item.note != "" { block(above: 0.5em, breakable: false, small(item.note)) }
    end
  })
}

#grid(
  columns: (1fr, auto, auto), align: bottom, column-gutter: (12pt, if data.logo == none { 0pt } else { 14pt }),
  text(size: 18pt, weight: "bold")[Radiation Hazard Study],
  text(size: 12pt, data.exhibit),
  if data.logo != none { picture(data.logo.svg, data.logo.width_pt) },
)
#v(-3pt)
#line(length: 100%, stroke: 0.8pt)
#v(-2pt)

#for item in data.blocks {
  if item.kind == "heading" {
    heading(level: item.level, item.text)
  } else if item.kind == "text" {
    block(sticky: item.leads, par[#item.text#end])
  } else if item.kind == "page" {
    pagebreak(weak: true)
  } else if item.kind == "contents" {
    if data.contents {
      set text(size: 9.5pt)
      let sections = data.blocks.filter(own => own.kind == "heading" and own.level == 1).len()
      block(breakable: sections > 24, outline(title: [Contents], depth: 1))
    }
  } else if item.kind == "facts" {
    set text(size: 9.5pt)
    let columns = if item.pairs.len() > 3 and item.paired { (auto, 1fr, auto, 1fr) } else { (auto, 1fr) }
    let cells = item.pairs.map(((name, value)) => (text(fill: muted, name), value)).flatten()
    block(breakable: false, sticky: true, grid(columns: columns, column-gutter: 8pt, row-gutter: 4.5pt, ..cells))
  } else if item.kind == "conclusion" {
    block(width: 100%, inset: 7pt, stroke: 0.9pt, above: 0.9em, below: 0.7em, {
      set par(leading: 0.5em, spacing: 0.6em)
      set enum(spacing: 0.55em)
      par[#strong(item.lead) #item.text]
      if item.conditions.len() > 0 { enum(numbering: "(a)", ..item.conditions) }
      if item.note != "" { par(item.note) }
    })
  } else if item.kind == "findings" {
    set text(size: 9.5pt)
    enum(..item.items.map(((title, detail, status)) => block(breakable: false, width: 100%)[
      #strong(title) #h(1fr) #box(emph(status)) \ #detail#end
    ]))
  } else if item.kind == "list" {
    set text(size: item.size * 1pt)
    list(..item.items.map(line => [#line#end]))
  } else if item.kind == "table" {
    rule-table(item)
  } else if item.kind == "figure" {
    let body = block(breakable: false, width: 100%, below: 0.9em, {
      grid(columns: item.svgs.len(), column-gutter: 6pt, ..item.svgs.map(svg => picture(svg, item.width)))
      block(above: 0.5em, text(size: 9pt)[#strong[#item.label.] #item.title])
      end
    })
    if item.floats { place(bottom + left, float: true, clearance: 0.8em, body) } else { body }
  } else if item.kind == "signature" {
    block(breakable: item.paragraphs.join().len() > 2500, above: 1.8em, {
      heading(level: 1)[Certification]
      for paragraph in item.paragraphs { par(paragraph) }
      let blank((name, filled)) = {
        box(height: 26pt, align(bottom, filled))
        v(-4pt); line(length: 100%, stroke: 0.5pt); v(-5pt); small(name)
      }
      let blanks = (("Signature", ""), ("Date", ""), ("Name", item.name), ("Title", ""))
      block(breakable: false, grid(columns: (1fr, 1fr), column-gutter: 24pt, row-gutter: 4pt, ..blanks.map(blank)))
      end
    })
  }
}
