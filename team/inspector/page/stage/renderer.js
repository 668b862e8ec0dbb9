// A small WebGL renderer. It draws only one shape, a box with rounded edges, which can also be a capsule or a sphere.
// A "solid" is one such box. It has a `centre` and a `size` in metres, a `frame`, a `roundness` from 0 to 1, and a
// `paint`. All the solids of one mesh are drawn in one call, by instancing.

import { sum } from "../vectors.js";
import { NEAR } from "./perspective.js";

const FAR = 400; // m from the camera; nothing further is drawn
const FINE_MESH_PIXELS = 9; // a solid that looks larger gets the finer mesh
// The floats in each of the vertex shader's inputs, in their order. A matrix counts as three inputs.
const VERTEX_SIZES = [3, 3];
const SOLID_SIZES = [3, 3, 3, 3, 4, 4];
const FLOAT_BYTES = 4;

const VERTEX_SHADER = `#version 300 es
// For each vertex of the mesh:
layout(location = 0) in vec3 normal;
layout(location = 1) in vec3 corner; // the signs of the box's corner that it belongs to
// For each solid:
layout(location = 2) in vec3 centre;
layout(location = 3) in mat3 frame;
layout(location = 6) in vec4 core; // half the box inside the rounding, and the rounding's radius
layout(location = 7) in vec4 paint; // its colour, and 1 for a ball's patches
uniform vec3 eye;
uniform vec3 lens; // the projection's factors for x, y and depth
uniform mat3 view; // the camera's axes
uniform bool shadow; // flatten everything onto the ground
out vec3 worldNormal, ownNormal, toEye;
flat out vec4 colour;
const vec2 SHADOW_PER_HEIGHT = vec2(0.42, 0.3);
void main() {
  vec3 place = centre + frame * (corner * core.xyz + normal * core.w);
  if (shadow) place = vec3(place.xy + max(place.z, 0.0) * SHADOW_PER_HEIGHT, 0.0);
  vec3 seen = (place - eye) * view;
  gl_Position = vec4(seen.xy * lens.xy, lens.z * (seen.z - ${NEAR}) - ${NEAR}, seen.z);
  worldNormal = frame * normal;
  ownNormal = normal;
  toEye = eye - place;
  colour = paint;
}`;

// The lighting is Blinn and Phong's.
const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform bool shadow;
in vec3 worldNormal, ownNormal, toEye;
flat in vec4 colour;
out vec4 pixel;
const vec3 SUN = normalize(vec3(-0.42, -0.5, 0.9));
// A ball's dark patches lie at the twelve corners of an icosahedron.
bool isOnPatch(vec3 direction) {
  vec3 nearness = abs(direction) * 0.5257 + abs(direction.yzx) * 0.8507;
  return max(nearness.x, max(nearness.y, nearness.z)) > 0.945;
}
void main() {
  if (shadow) {
    pixel = vec4(0.0, 0.0, 0.0, 0.33);
    return;
  }
  vec3 normal = normalize(worldNormal);
  vec3 base = colour.a > 0.5 && isOnPatch(normalize(ownNormal)) ? vec3(0.1) : colour.rgb;
  float ambient = 0.5 + 0.14 * normal.z;
  float diffuse = 0.5 * max(dot(normal, SUN), 0.0);
  float specular = 0.22 * pow(max(dot(normal, normalize(SUN + normalize(toEye))), 0.0), 40.0);
  pixel = vec4(base * (ambient + diffuse) + specular, 1.0);
}`;

function onUnitSphere(latitude, longitude) {
  return [Math.cos(latitude) * Math.cos(longitude), Math.cos(latitude) * Math.sin(longitude), Math.sin(latitude)];
}

/** Cut `count` quarter turns from `start` into `steps` each. Return every angle, with the middle of its quarter. */
function cutQuarters(start, count, steps) {
  const angleAt = (quarters) => start + (quarters * Math.PI) / 2;
  const cuts = [];
  for (let quarter = 0; quarter < count; quarter++) {
    for (let step = 0; step <= steps; step++) {
      cuts.push({ angle: angleAt(quarter + step / steps), middle: angleAt(quarter + 0.5) });
    }
  }
  return cuts;
}

/** Return the mesh of a sphere that is cut into its eight octants. The shader moves those to the box's corners. */
function roundedBox(steps) {
  const rings = cutQuarters(-Math.PI / 2, 2, steps);
  const columns = cutQuarters(0, 4, steps);
  const at = (ring, column) => ring * columns.length + (column % columns.length);
  const vertices = [];
  const indices = [];
  for (const [ring, latitude] of rings.entries()) {
    for (const [column, longitude] of columns.entries()) {
      const normal = onUnitSphere(latitude.angle, longitude.angle);
      const corner = onUnitSphere(latitude.middle, longitude.middle).map(Math.sign);
      vertices.push(...normal, ...corner);
      if (ring === 0) continue;
      indices.push(at(ring - 1, column), at(ring - 1, column + 1), at(ring, column + 1));
      indices.push(at(ring - 1, column), at(ring, column + 1), at(ring, column));
    }
  }
  // Each pole opens into a flat face of two triangles.
  const face = (ring, quarters) => quarters.map((quarter) => at(ring, quarter * (steps + 1)));
  indices.push(...face(0, [0, 2, 1, 0, 3, 2]), ...face(rings.length - 1, [0, 1, 2, 0, 2, 3]));
  return { vertices, indices };
}

/** Return the program of the two shaders, or null if this browser cannot make it. */
function linkProgram(gl) {
  const program = gl.createProgram();
  function attach(type, source) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  attach(gl.VERTEX_SHADER, VERTEX_SHADER);
  attach(gl.FRAGMENT_SHADER, FRAGMENT_SHADER);
  gl.linkProgram(program);
  return gl.getProgramParameter(program, gl.LINK_STATUS) ? program : null;
}

/** Tell WebGL that the bound buffer holds inputs of these sizes, from the location `first` on. */
function describeInputs(gl, first, sizes, { perSolid }) {
  const stride = FLOAT_BYTES * sum(sizes);
  for (const [index, size] of sizes.entries()) {
    const offset = FLOAT_BYTES * sum(sizes.slice(0, index));
    gl.enableVertexAttribArray(first + index);
    gl.vertexAttribPointer(first + index, size, gl.FLOAT, false, stride, offset);
    gl.vertexAttribDivisor(first + index, perSolid ? 1 : 0);
  }
}

/** Return the floats that the vertex shader takes for one solid. */
function floatsOf({ centre, frame, size, roundness, paint, patches }) {
  const [forward, left, up] = frame;
  const radius = (roundness * Math.min(...size)) / 2;
  const core = size.map((edge) => edge / 2 - radius);
  return [...centre, ...forward, ...left, ...up, ...core, radius, ...paint, patches ? 1 : 0];
}

/** Return a function that draws solids, with a mesh of this many steps in a quarter turn. */
function meshDrawer(gl, steps) {
  const { vertices, indices } = roundedBox(steps);
  const layout = gl.createVertexArray();
  const solidBuffer = gl.createBuffer();
  const floatsPerSolid = sum(SOLID_SIZES);
  gl.bindVertexArray(layout);
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, new Uint16Array(indices), gl.STATIC_DRAW);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(vertices), gl.STATIC_DRAW);
  describeInputs(gl, 0, VERTEX_SIZES, { perSolid: false });
  gl.bindBuffer(gl.ARRAY_BUFFER, solidBuffer);
  describeInputs(gl, VERTEX_SIZES.length, SOLID_SIZES, { perSolid: true });

  return (solids) => {
    const data = new Float32Array(floatsPerSolid * solids.length);
    for (const [index, solid] of solids.entries()) data.set(floatsOf(solid), floatsPerSolid * index);
    gl.bindVertexArray(layout);
    gl.bindBuffer(gl.ARRAY_BUFFER, solidBuffer);
    gl.bufferData(gl.ARRAY_BUFFER, data, gl.STREAM_DRAW);
    gl.drawElementsInstanced(gl.TRIANGLES, indices.length, gl.UNSIGNED_SHORT, 0, solids.length);
  };
}

/** Return a renderer, or null in a browser without WebGL 2. */
export function openRenderer() {
  const canvas = document.createElement("canvas");
  const gl = canvas.getContext("webgl2");
  const program = gl && linkProgram(gl);
  if (!program) return null;
  const drawCoarse = meshDrawer(gl, 2);
  const drawFine = meshDrawer(gl, 4);
  const [eye, lens, view, shadow] = ["eye", "lens", "view", "shadow"].map((name) =>
    gl.getUniformLocation(program, name),
  );
  gl.useProgram(program);
  gl.enable(gl.CULL_FACE);

  function takeCameraOf(sketch) {
    const depthFactor = (FAR + NEAR) / (FAR - NEAR);
    gl.uniform3fv(eye, sketch.eye);
    gl.uniform3f(lens, (2 * sketch.focal) / sketch.width, (2 * sketch.focal) / sketch.height, depthFactor);
    gl.uniformMatrix3fv(view, false, [...sketch.right, ...sketch.up, ...sketch.ahead]);
  }

  function drawShadows(solids) {
    gl.uniform1i(shadow, 1);
    gl.disable(gl.DEPTH_TEST);
    drawCoarse(solids);
  }

  function drawBodies(sketch, solids) {
    const looksLarge = ({ patches, centre, size }) =>
      patches || sketch.scaleAt(centre) * Math.min(...size) > FINE_MESH_PIXELS;
    gl.uniform1i(shadow, 0);
    gl.enable(gl.DEPTH_TEST);
    drawCoarse(solids.filter((solid) => !looksLarge(solid)));
    drawFine(solids.filter(looksLarge));
  }

  return {
    /** The browser has taken WebGL away, as it may when memory is short. */
    get lost() {
      return gl.isContextLost();
    },

    /** Draw solids and their shadows onto a `PerspectiveSketch`, over what is there. */
    draw(sketch, solids) {
      const { width, height } = sketch.context.canvas;
      if (!width || !height) return;
      if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
      gl.viewport(0, 0, width, height);
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      takeCameraOf(sketch);
      drawShadows(solids);
      drawBodies(sketch, solids);
      sketch.context.drawImage(canvas, 0, 0, sketch.width, sketch.height);
    },
  };
}
