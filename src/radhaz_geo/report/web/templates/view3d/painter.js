// Draws a model with WebGL.
/* global FRAGMENT_SHADER, LOOKS, VERTEX_SHADER */
/* exported Painter */
const SKY = [0.91, 0.94, 0.97];
const rgb = (hex) => [1, 3, 5].map((n) => parseInt(hex.slice(n, n + 2), 16) / 255);

class Painter {
  uploaded = new Map();
  uniforms = {};

  constructor(gl) {
    this.gl = gl;
    this.program = gl.createProgram();
    for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    this.works = gl.getProgramParameter(this.program, gl.LINK_STATUS);
    if (!this.works) return;
    gl.useProgram(this.program);
    for (const index of [0, 1]) gl.enableVertexAttribArray(index);
    for (const feature of [gl.DEPTH_TEST, gl.BLEND]) gl.enable(feature);
    gl.blendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ZERO, gl.ONE);
  }

  load(model) {
    for (const buffer of this.uploaded.values()) this.gl.deleteBuffer(buffer);
    this.uploaded.clear();
    this.model = model;
  }

  set(values) {
    for (const [name, value] of Object.entries(values)) {
      const place = (this.uniforms[name] ??= this.gl.getUniformLocation(this.program, name));
      if (name === "look") this.gl.uniform1i(place, value);
      else this.gl[`uniform${value.length || 1}fv`](place, [value].flat());
    }
  }

  draw(vertices, places, values) {
    const { gl } = this;
    if (!vertices.length) return;
    const isNew = !this.uploaded.has(vertices);
    if (isNew) this.uploaded.set(vertices, gl.createBuffer());
    gl.bindBuffer(gl.ARRAY_BUFFER, this.uploaded.get(vertices));
    if (isNew) gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(vertices), gl.STATIC_DRAW);
    for (const index of [0, 1]) gl.vertexAttribPointer(index, 3, gl.FLOAT, false, 24, 12 * index);
    this.set(values);
    for (const shift of places || [[0, 0, 0]]) {
      this.set({ shift });
      gl.drawArrays(gl.TRIANGLES, 0, vertices.length / 6);
    }
  }

  faces({ mesh, places, fill, stroke = fill }, look, alpha = 1, lift = 0) {
    this.draw(mesh.faces, places, { look, lift, width: 0, colour: [...rgb(fill), alpha], ink: rgb(stroke) });
  }

  lines({ mesh, places, stroke }, width, alpha = 1, lift = 0.003) {
    this.draw(mesh.lines, places, { look: LOOKS.plain, lift, width, colour: [...rgb(stroke), alpha] });
  }

  // Fills the depth buffer and leaves the picture as it is.
  mask(parts, lift = 0) {
    this.gl.colorMask(false, false, false, false);
    this.gl.depthMask(true);
    for (const part of parts) this.faces(part, LOOKS.plain, 1, lift);
    this.gl.colorMask(true, true, true, true);
    this.gl.depthMask(false);
  }

  maskSolids(groundLift) {
    this.gl.depthMask(true);
    this.gl.clear(this.gl.DEPTH_BUFFER_BIT);
    this.mask(this.model.ground.parts, groundLift);
    this.mask([...this.model.buildings, ...this.model.antennas]);
  }

  // `view` has the camera's uniforms, and `hidden` the names of the volumes that are switched off.
  paint(view, hidden) {
    const { gl } = this;
    const { ground, buildings, antennas, radomes, fences } = this.model;
    const solids = [...buildings, ...antennas];
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.depthMask(true);
    gl.depthFunc(gl.LEQUAL);
    gl.clearColor(...SKY, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    this.set({ ...view, sky: SKY, disc: ground.disc });
    for (const part of ground.parts) this.faces({ ...part, stroke: ground.stroke }, LOOKS.ground);
    for (const part of solids) this.faces(part, part.isHatched ? LOOKS.hatched : LOOKS.lit);
    gl.depthMask(false);
    for (const part of solids) this.lines(part, 1, 0.7, 0.001);
    this.paintVolumes(hidden);
    // The ground gives way, so that what lies on it is never lost between its grid lines.
    this.maskSolids(-0.03);
    // Again, since each antenna stands inside all of its own volumes.
    for (const part of antennas) this.faces(part, LOOKS.lit, 0.6);
    this.paintRanges();
    this.paintZones();
    this.faces(radomes, LOOKS.glass, 0.3);
    for (const part of this.model.sectors) {
      this.faces(part, LOOKS.plain, 0.3);
      this.lines(part, 1.6, 0.9);
    }
    for (const part of fences) {
      this.faces(part, LOOKS.plain, part.name === "proposed" ? 0.35 : 0.25);
      this.lines(part, part.name === "proposed" ? 2 : 1.6, 0.85);
    }
  }

  paintRanges() {
    for (const part of this.model.ranges) {
      this.faces(part, LOOKS.plain, 0.25, 0.002);
      this.lines(part, 1, 0.8);
    }
    for (const part of this.model.decidingHeights) this.lines(part, 3);
  }

  // Only the nearest skin of each limit is painted, so that forty beams are no darker than one.
  paintVolumes(hidden) {
    const shown = this.model.volumes.filter((volume) => !hidden.has(volume.name));
    for (const name of new Set(shown.map((volume) => volume.name))) {
      const parts = shown.filter((volume) => volume.name === name);
      // One sweep's spokes show its shape, and those of many would hide the site.
      const wide = parts.find((part) => part.isWide);
      this.maskSolids(0);
      for (const part of parts) if (!part.isWide) this.lines(part, 1.4, 0.75, 0);
      if (wide) this.lines({ ...wide, places: wide.places.slice(0, 1) }, 1, 0.55, 0);
      this.mask(parts);
      for (const part of parts) this.faces(part, LOOKS.glass, part.isWide ? 0.2 : 0.34);
    }
  }

  // After the volumes, which would veil them. What is indoors or behind something shows through, paler.
  paintZones() {
    const { gl } = this;
    const { zones } = this.model;
    for (const part of [...zones.filter((zone) => zone.name !== "violation"), ...zones.filter((zone) => zone.name === "violation")]) {
      const [isRed, look] = [part.name === "violation", part.isIndoors ? LOOKS.striped : LOOKS.plain];
      gl.depthFunc(gl.GREATER);
      this.faces(part, look, isRed ? 0.3 : 0.12, 0.002);
      this.lines(part, 1, isRed ? 0.6 : 0.25);
      gl.depthFunc(gl.LEQUAL);
      this.faces(part, look, isRed ? 0.85 : 0.55, 0.002);
      this.lines(part, isRed ? 2.2 : 1.2);
    }
  }
}
