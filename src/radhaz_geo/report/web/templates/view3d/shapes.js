// Triangles and lines, from outlines and grids.
/* global between, cross, minus, plus, times, unit */
/* exported Mesh, decoded, divided */
const FLAT = [0, 0, 0];

// Each vertex is a place and then, in `faces`, its normal or, in `lines`, the line's other end.
class Mesh {
  faces = [];
  lines = [];

  quad(a, b, c, d, normals = [FLAT, FLAT, FLAT, FLAT]) {
    const corners = [a, b, c, d];
    for (const n of [0, 1, 2, 0, 2, 3]) this.faces.push(...corners[n], ...normals[n]);
  }

  line(points) {
    for (let n = 1; n < points.length; n++) {
      const [a, b] = [points[n - 1], points[n]];
      this.lines.push(...a, ...b, ...a, ...b, ...b, ...a, ...b, ...a, ...b, ...a, ...a, ...b);
    }
  }

  // A smooth surface through rows of points.
  grid(rows) {
    const toward = (a, b) => unit(minus(b || a, a));
    const normals = rows.map((row, i) =>
      row.map((at, j) => {
        const down = minus(toward(at, rows[i + 1]?.[j]), toward(at, rows[i - 1]?.[j]));
        return unit(cross(minus(toward(at, row[j + 1]), toward(at, row[j - 1])), down));
      }),
    );
    for (let i = 1; i < rows.length; i++) {
      for (let j = 1; j < rows[i].length; j++) {
        const around = (table) => [table[i - 1][j - 1], table[i - 1][j], table[i][j], table[i][j - 1]];
        this.quad(...around(rows), around(normals));
      }
    }
  }

  rod(from, to, radius, endRadius = radius) {
    const along = unit(minus(to, from));
    const first = unit(cross(along, Math.abs(along[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0]));
    const second = cross(along, first);
    const ways = Array.from({ length: 13 }, (_, n) => plus(times(first, Math.cos((n * Math.PI) / 6)), second, Math.sin((n * Math.PI) / 6)));
    const ring = (centre, size) => ways.map((way) => plus(centre, way, size));
    const rings = [ring(from, 0), ring(from, radius), ring(to, endRadius), ring(to, 0)];
    for (let n = 0; n < 3; n++) this.grid(rings.slice(n, n + 2));
  }

  // Upright, along lines in plan. `low` and `high` give a height for each point.
  wall(rings, low, high) {
    for (const ring of rings) {
      for (let n = 1; n < ring.length; n++) {
        const [a, b] = [ring[n - 1], ring[n]];
        this.quad([...a, low(a)], [...b, low(b)], [...b, high(b)], [...a, high(a)]);
      }
    }
  }

  outline(rings, height) {
    for (const ring of rings) this.line(ring.map((point) => [...point, height(point)]));
  }

  // Cut into strips from west to east at every corner, which takes holes and hollows in its stride.
  fill(rings, height) {
    const edges = rings.flatMap((ring) => ring.slice(1).map((b, n) => (ring[n][1] < b[1] ? [ring[n], b] : [b, ring[n]])));
    edges.sort((a, b) => a[0][1] - b[0][1]);
    const levels = [...new Set(rings.flat().map((point) => point[1]))].sort((a, b) => a - b);
    let [open, next] = [[], 0];
    for (let n = 1; n < levels.length; n++) {
      const [south, north] = [levels[n - 1], levels[n]];
      while (next < edges.length && edges[next][0][1] <= south) open.push(edges[next++]);
      open = open.filter((edge) => edge[1][1] > south);
      const cuts = open.map(([a, b]) => [south, north].map((y) => between(a, b, (y - a[1]) / (b[1] - a[1]))));
      cuts.sort((a, b) => a[0][0] + a[1][0] - b[0][0] - b[1][0]);
      for (let k = 1; k < cuts.length; k += 2) {
        this.quad(...[cuts[k - 1][0], cuts[k][0], cuts[k][1], cuts[k - 1][1]].map((point) => [...point, height(point)]));
      }
    }
  }
}

// From the packed steps of solid/outlines.py to rings of points in metres.
function decoded(outline) {
  return outline.split(" ").map((text) => {
    const steps = [];
    for (let n = 0, bits = 0, shift = 0; n < text.length; n++) {
      const code = text.charCodeAt(n) - 63;
      [bits, shift] = [bits | ((code & 31) << shift), shift + 5];
      if (code & 32) continue;
      steps.push(bits & 1 ? ~(bits >> 1) : bits >> 1);
      bits = shift = 0;
    }
    const points = [];
    for (let n = 0, x = 0, y = 0; n < steps.length; n += 2) points.push([(x += steps[n]) / 100, (y += steps[n + 1]) / 100]);
    return points;
  });
}

// With more points on long sides, so that they can follow the ground.
function divided(rings, step) {
  return rings.map((ring) =>
    ring.flatMap((b, n) => {
      if (!n) return [b];
      const a = ring[n - 1];
      const count = Math.min(Math.ceil(Math.hypot(b[0] - a[0], b[1] - a[1]) / step), 200);
      return Array.from({ length: count }, (_, k) => (k === count - 1 ? b : between(a, b, (k + 1) / count)));
    }),
  );
}
