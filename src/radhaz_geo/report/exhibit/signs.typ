// One sign a page. All text arrives as strings, so none is ever read as markup.
#let data = json(bytes(sys.inputs.data))
#set document(title: "Radio-frequency safety signs", keywords: data.keywords, date: datetime(..data.today))
#set text(font: ("Open Sans", "Libertinus Serif"), lang: "en", region: "us", hyphenate: false, ligatures: false)
#set page(paper: data.paper, flipped: true, margin: (x: 0.45in, top: 0.45in, bottom: 0.55in), footer-descent: 20%)

// The RF advisory symbol: waves from an antenna, in a triangle.
#let symbol(fill) = image(bytes(
  "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 100 90'>"
    + "<path d='M50 5L96 85H4Z' fill='" + fill + "' stroke='#000' stroke-width='5' stroke-linejoin='round'/>"
    + "<circle cx='50' cy='55' r='3.6'/><path d='M50 56L56 79H44Z'/>"
    + "<g fill='none' stroke='#000' stroke-width='2.4' stroke-linecap='round'>"
    + (8, 13.5, 19).map(r => (1, -1).map(side => {
      let (x, y) = (str(50 + side * r * 0.82), r * 0.57)
      "<path d='M" + x + " " + str(55 - y) + "A" + str(r) + " " + str(r) + " 0 0 " + str(int(side > 0)) + " " + x + " " + str(55 + y) + "'/>"
    }).join()).join()
    + "</g></svg>"
), format: "svg", width: 100%, alt: "Radio-frequency energy advisory symbol")

#let alert(colour) = box(baseline: 8%, width: 74pt, height: 64pt, {
  place(polygon(fill: black, (37pt, 0pt), (74pt, 64pt), (0pt, 64pt)))
  place(center + bottom, dy: -8pt, text(size: 46pt, weight: "bold", fill: colour, style: "normal")[!])
})

#for sign in data.signs {
  let colour = rgb(sign.colour)
  let is-hazard = sign.is_hazard
  let copies = if sign.count > 0 [The plan requires #sign.count of this sign.] else [This sign is optional.]
  page(footer: text(size: 8pt, fill: luma(90))[#copies #data.caveat], block(width: 100%, height: 100%, stroke: 4pt, radius: 12pt, clip: true, grid(
    rows: (auto, 1fr, auto),
    columns: 100%,
    grid.cell(fill: colour, inset: 18pt, align: center, text(
      size: if sign.word.len() > 11 { 64pt } else { 80pt }, weight: "bold", fill: if is-hazard { black } else { white }, style: if is-hazard { "normal" } else { "italic" },
      if is-hazard [#alert(colour)#h(20pt)#sign.word] else { sign.word },
    )),
    grid.cell(inset: (x: 18pt), align: horizon, grid(
      columns: (140pt, 1fr), column-gutter: 16pt, align: horizon,
      symbol(if is-hazard { sign.colour } else { "#ffffff" }),
      {
        // Capitals 10 mm high, which is 1/300 of a reading distance of 3 m.
        // The French text is longer, and has capitals of 9 mm.
        set text(size: if sign.language == "en" { 40pt } else { 36pt }, tracking: -0.7pt, lang: sign.language)
        set par(leading: 0.33em, spacing: 0.55em)
        par(text(weight: "bold", sign.hazard))
        for line in sign.conduct { par(line) }
      },
    )),
    grid.cell(inset: (x: 18pt, y: 10pt), stroke: (top: 2pt), {
      set par(leading: 0.4em, spacing: 0.5em)
      set text(size: 17pt)
      par[#strong(sign.source_label) #sign.source.]
      set text(size: 9pt) if data.contact.len() > 140
      let blank = box(width: 1fr, line(length: 100%, stroke: 0.8pt))
      par[#strong(sign.contact_label) #if data.contact == "" { blank } else { data.contact }]
    }),
  )))
}
