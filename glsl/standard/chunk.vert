#version 330 core
// Near terrain. All lighting is done here, so that a fragment costs only one texture lookup and a
// few multiplications.

#include "terrain.glsl"
#include "daylight.glsl"
#include "horizon.glsl"

uniform float u_occlusion = 1.0;

// The outputs that any one fragment stage reads fit into four vectors. Every triangle would pay
// for a fifth.

// These are the texture coordinates, with the texture layer in z.
out vec3 uv;
// This position is relative to the eye.
out vec3 position;
// This is the share of the sunset's glow in the haze.
out float sunset;
// This is -1 at the top of the face, and 1 at its bottom.
out float face_v;
// This is the sunlight level, from 0 to 1.
out float sunlight;
// The light is gamma-encoded, like the texel that it multiplies.
centroid out vec3 light;
// The biome's tint is added to the light, as far as a texel is green.
centroid out vec3 tint;
// This is 1 for blocks that the wind moves, and otherwise 0.
centroid out float foliage;

// Glowing blocks are drawn with this gamma-encoded light, wherever they are.
const vec3 EMISSIVE_LIGHT = vec3(1.05);

void main() {
    Corner corner = unpack_corner();
    vec3 normal = corner.normal;
    uv = corner.uv;
    face_v = corner.face_v;
    position = corner.position;
    gl_Position = projected_with_overlap(corner);
    sunlight = corner.sun;

    // The sky is brightest overhead. Walls along x and along z get different shares of it, so that
    // shapes stay readable even at noon.
    float ambient = 0.8 + 0.2 * normal.y + 0.14 * abs(normal.z) - 0.04 * abs(normal.x);
    vec3 from_day = corner.is_wet ? drowned_light(ambient, sunlight)
                                  : daylight(normal, ambient, sunlight);
    vec3 from_blocks = TORCHLIGHT * corner.glow * corner.glow * (0.5 + 0.5 * ambient);
    vec3 linear_light = max(from_day, from_blocks) + darkness() * ambient;
    linear_light *= openness_of(corner, 0.9 * u_occlusion) * level_tone(corner);

    light = mix(encoded(linear_light), EMISSIVE_LIGHT, corner.material.emissive);
    tint = light * biome_tint(corner);
    foliage = float(corner.material.wind > 0.0);
    sunset = sunset_towards(position);
}
