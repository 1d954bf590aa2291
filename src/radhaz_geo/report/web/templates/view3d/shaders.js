// The one program that draws everything. `look` says how a surface is shaded.
/* exported LOOKS, VERTEX_SHADER, FRAGMENT_SHADER */
const LOOKS = { plain: 0, lit: 1, hatched: 2, ground: 3, glass: 4, striped: 5 };

const VERTEX_SHADER = `#version 300 es
layout(location = 0) in vec3 place;
layout(location = 1) in vec3 other;
uniform vec3 eye, shift, right, up, ahead;
uniform vec2 lens, pixel;
uniform float near, width, lift;
out vec3 fromEye, normal;

// There is no far plane. A lift brings a thing forward in depth, by a share of its distance.
vec4 seen(vec3 v) {
  float depth = dot(v, ahead);
  return vec4(lens * vec2(dot(v, right), dot(v, up)), 0.9999 * depth - 2.0 * near * (1.0 + lift), depth);
}

void main() {
  fromEye = place + shift - eye;
  normal = other;
  vec4 here = seen(fromEye);
  if (width > 0.0) {
    // A line is a strip of even width on the screen, cut off where it passes the eye.
    vec4 there = seen(other + shift - eye);
    float front = 1.1 * near;
    if (here.w < front && there.w > front) here = mix(here, there, (front - here.w) / (there.w - here.w));
    else if (there.w < front && here.w > front) there = mix(there, here, (front - there.w) / (here.w - there.w));
    vec2 run = (there.xy / there.w - here.xy / here.w) / pixel;
    float side = gl_VertexID % 3 == 1 ? -0.5 : 0.5;
    here.xy += vec2(-run.y, run.x) / max(length(run), 1e-6) * pixel * side * width * here.w;
  }
  gl_Position = here;
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
in vec3 fromEye, normal;
uniform vec3 eye, right, ink, disc, sky;
uniform vec4 colour;
uniform float spacing;
uniform int look;
out vec4 result;

float ruled(float value) {
  float blur = max(fwidth(value), 1e-6);
  return (1.0 - min(abs(fract(value - 0.5) - 0.5) / blur, 1.0)) * (1.0 - smoothstep(0.08, 0.3, blur));
}

void main() {
  result = colour;
  if (look == ${LOOKS.striped} && mod(gl_FragCoord.y, 5.0) < 2.0) result.a *= 0.25;
  if (look == ${LOOKS.plain} || look == ${LOOKS.striped}) return;
  vec3 at = fromEye + eye, toEye = -normalize(fromEye);
  vec3 facet = cross(dFdx(fromEye), dFdy(fromEye));
  vec3 n = normalize(dot(normal, normal) > 0.01 ? normal : facet);
  if (look == ${LOOKS.ground}) {
    // Paler than in the side views, so that a yellow beam stands out from it.
    result.rgb = mix(result.rgb, vec3(0.93, 0.94, 0.92), 0.55);
    result.rgb = mix(result.rgb, 0.8 * ink, clamp(0.9 * length(n.xy) + 0.45 * (n.x - n.y), 0.0, 0.55));
    result.rgb = mix(result.rgb, ink, 0.28 * max(ruled(at.x / spacing), ruled(at.y / spacing)));
    result.rgb = mix(result.rgb, sky, smoothstep(0.7, 1.0, distance(at.xy, disc.xy) / disc.z));
    return;
  }
  if (dot(n, toEye) < 0.0) n = -n;
  float light = dot(n, normalize(vec3(0, 0, 1.1) + 0.6 * toEye - 0.7 * right));
  if (look == ${LOOKS.glass}) {
    float edge = pow(1.0 - min(dot(n, toEye), 1.0), 2.5);
    result = vec4(mix(colour.rgb * (0.93 + 0.09 * light), ink, 0.3 * edge), colour.a + 0.3 * edge);
    // From within, a skin fills the picture, and at full strength would make clear ground look like a zone.
    if (!gl_FrontFacing) result.a *= 0.45;
    return;
  }
  result.rgb *= 0.83 + 0.24 * light;
  if (look == ${LOOKS.hatched} && mod(gl_FragCoord.x + gl_FragCoord.y, 7.0) < 1.5) result.rgb = mix(result.rgb, ink, 0.5);
}`;
