// A small WebGL renderer. All that it draws is one shape, a box with rounded edges, which is also a capsule or a sphere.

import { NEAR } from "./camera.js";

const FAR = 400; // metres
const FLOATS = 20; // for one solid
const FINE = 9; // pixels; a solid that looks larger gets the finer mesh

const VERTEX = `#version 300 es
layout(location = 0) in vec3 normal;
layout(location = 1) in vec3 corner;
layout(location = 2) in vec3 centre;
layout(location = 3) in mat3 frame;
layout(location = 6) in vec4 core; // half the box inside the rounding, and the rounding's radius
layout(location = 7) in vec4 paint; // its colour, and 1 for a ball's patches
uniform vec3 eye, lens;
uniform mat3 view;
uniform bool shadow;
out vec3 facing, own, toEye;
flat out vec4 colour;
void main() {
  vec3 place = centre + frame * (corner * core.xyz + normal * core.w);
  if (shadow) place = vec3(place.xy + max(place.z, 0.0) * vec2(0.42, 0.3), 0.0);
  vec3 seen = (place - eye) * view;
  gl_Position = vec4(seen.xy * lens.xy, lens.z * (seen.z - ${NEAR}) - ${NEAR}, seen.z);
  facing = frame * normal; own = normal; toEye = eye - place; colour = paint;
}`;

const FRAGMENT = `#version 300 es
precision highp float;
uniform bool shadow;
in vec3 facing, own, toEye;
flat in vec4 colour;
out vec4 pixel;
const vec3 SUN = normalize(vec3(-0.42, -0.5, 0.9));
void main() {
  if (shadow) { pixel = vec4(0.0, 0.0, 0.0, 0.33); return; }
  vec3 n = normalize(facing), a = abs(normalize(own)), base = colour.rgb;
  vec3 corners = a * 0.5257 + a.yzx * 0.8507; // nearness to the twelve corners of an icosahedron
  if (colour.a > 0.5 && max(corners.x, max(corners.y, corners.z)) > 0.945) base = vec3(0.1);
  float gloss = pow(max(dot(n, normalize(SUN + normalize(toEye))), 0.0), 40.0);
  pixel = vec4(base * (0.5 + 0.14 * n.z + 0.5 * max(dot(n, SUN), 0.0)) + 0.22 * gloss, 1.0);
}`;

/** A sphere cut into its eight octants, which the shader moves apart to the box's corners. */
function roundedBox(steps) {
  const quarters = (count, start) => Array.from({ length: count * (steps + 1) }, (_, index) => {
    const [quarter, step] = [Math.floor(index / (steps + 1)), index % (steps + 1)];
    return [step / steps, 0.5].map((share) => start + ((quarter + share) * Math.PI) / 2);
  });
  const [rings, columns] = [quarters(2, -Math.PI / 2), quarters(4, 0)];
  const point = (latitude, longitude) => [Math.cos(latitude) * Math.cos(longitude), Math.cos(latitude) * Math.sin(longitude), Math.sin(latitude)];
  const vertices = rings.flatMap((ring) => columns.flatMap((column) => [...point(ring[0], column[0]), ...point(ring[1], column[1]).map(Math.sign)]));
  const at = (ring, column) => ring * columns.length + (column % columns.length);
  const walls = rings.slice(1).flatMap((_, r) => columns.flatMap((_, c) => [at(r, c), at(r, c + 1), at(r + 1, c + 1), at(r, c), at(r + 1, c + 1), at(r + 1, c)]));
  const lid = (ring, order) => order.map((quarter) => at(ring, quarter * (steps + 1)));
  return { vertices, indices: [...walls, ...lid(0, [0, 2, 1, 0, 3, 2]), ...lid(rings.length - 1, [0, 1, 2, 0, 2, 3])] };
}

function link(gl) {
  const program = gl.createProgram();
  for (const [type, source] of [[gl.VERTEX_SHADER, VERTEX], [gl.FRAGMENT_SHADER, FRAGMENT]]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  return gl.getProgramParameter(program, gl.LINK_STATUS) ? program : null;
}

/** Returns a function that draws solids with this mesh. */
function mesh(gl, steps) {
  const [{ vertices, indices }, layout, instances] = [roundedBox(steps), gl.createVertexArray(), gl.createBuffer()];
  function describe(first, sizes, divisor) {
    const bytes = (some) => 4 * some.reduce((sum, size) => sum + size, 0);
    for (const [index, size] of sizes.entries()) {
      gl.enableVertexAttribArray(first + index);
      gl.vertexAttribPointer(first + index, size, gl.FLOAT, false, bytes(sizes), bytes(sizes.slice(0, index)));
      gl.vertexAttribDivisor(first + index, divisor);
    }
  }
  gl.bindVertexArray(layout);
  for (const [target, data] of [[gl.ELEMENT_ARRAY_BUFFER, new Uint16Array(indices)], [gl.ARRAY_BUFFER, new Float32Array(vertices)]]) {
    gl.bindBuffer(target, gl.createBuffer());
    gl.bufferData(target, data, gl.STATIC_DRAW);
  }
  describe(0, [3, 3], 0);
  gl.bindBuffer(gl.ARRAY_BUFFER, instances);
  describe(2, [3, 3, 3, 3, 4, 4], 1);

  return (solids) => {
    const data = new Float32Array(FLOATS * solids.length);
    for (const [index, { centre, frame, size, roundness, paint, patches = 0 }] of solids.entries()) {
      const radius = (roundness * Math.min(...size)) / 2;
      data.set([...centre, ...frame[0], ...frame[1], ...frame[2], ...size.map((edge) => edge / 2 - radius), radius, ...paint, patches], FLOATS * index);
    }
    gl.bindVertexArray(layout);
    gl.bindBuffer(gl.ARRAY_BUFFER, instances);
    gl.bufferData(gl.ARRAY_BUFFER, data, gl.STREAM_DRAW);
    gl.drawElementsInstanced(gl.TRIANGLES, indices.length, gl.UNSIGNED_SHORT, 0, solids.length);
  };
}

/** Null without WebGL. `draw` puts solids and their shadows onto a `PerspectiveSketch`, over what is there. */
export function openRenderer() {
  const canvas = document.createElement("canvas");
  const gl = canvas.getContext("webgl2");
  const program = gl && link(gl);
  if (!program) return null;
  const [coarse, fine] = [mesh(gl, 2), mesh(gl, 4)];
  const uniform = Object.fromEntries(["eye", "lens", "view", "shadow"].map((name) => [name, gl.getUniformLocation(program, name)]));
  gl.useProgram(program);
  gl.enable(gl.CULL_FACE);

  return {
    get lost() {
      return gl.isContextLost();
    },
    draw(sketch, solids) {
      const { width, height } = sketch.context.canvas;
      if (!width || !height) return;
      if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
      gl.viewport(0, 0, width, height);
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      gl.uniform3fv(uniform.eye, sketch.eye);
      gl.uniform3f(uniform.lens, (2 * sketch.focal) / sketch.width, (2 * sketch.focal) / sketch.height, (FAR + NEAR) / (FAR - NEAR));
      gl.uniformMatrix3fv(uniform.view, false, [...sketch.right, ...sketch.up, ...sketch.ahead]);
      gl.uniform1i(uniform.shadow, 1);
      gl.disable(gl.DEPTH_TEST);
      coarse(solids);
      gl.uniform1i(uniform.shadow, 0);
      gl.enable(gl.DEPTH_TEST);
      const large = (solid) => solid.patches || sketch.scaleAt(solid.centre) * Math.min(...solid.size) > FINE;
      coarse(solids.filter((solid) => !large(solid)));
      fine(solids.filter(large));
      sketch.context.drawImage(canvas, 0, 0, sketch.width, sketch.height);
    },
  };
}
