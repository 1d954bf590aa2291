#set page(width: auto, height: auto, margin: 9pt, fill: white)
#image(bytes(json(bytes(sys.inputs.data))), format: "svg", width: 486pt)
