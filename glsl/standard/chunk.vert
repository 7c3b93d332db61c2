#version 330 core
// Terrain. All lighting is done here, so that a fragment costs one lookup and a few products.

#include "terrain.glsl"
#include "daylight.glsl"
#include "horizon.glsl"

uniform float u_occlusion = 1.0;

// Those that a fragment stage reads pack into four vectors. Each one more is paid for by every triangle.
out vec3 uv;       // and the layer
out vec3 position; // as seen from the eye
out float sunset;  // how much of the sky's glow is in the haze
out float face_v;  // -1 at the top of the face, and 1 at its foot
out float sunlight;
centroid out vec3 light;    // gamma-encoded, like the texel that it multiplies
centroid out vec3 tint;     // added to the light, as far as a texel is green
centroid out float foliage; // 1 for what the wind moves

void main() {
    Corner corner = unpack_corner();
    vec3 normal = corner.normal;
    uv = corner.uv;
    face_v = corner.face_v;
    position = corner.position;
    gl_Position = projected_with_overlap(corner);

    sunlight = corner.sun;
    // The sky is brightest overhead, and the two kinds of wall differ, so shapes read at noon too.
    float ambient = 0.8 + 0.2 * normal.y + 0.14 * abs(normal.z) - 0.04 * abs(normal.x);
    vec3 lit = corner.is_wet ? drowned_light(ambient, sunlight) : daylight(normal, ambient, sunlight);
    lit = max(lit, TORCHLIGHT * corner.glow * corner.glow * (0.5 + 0.5 * ambient)) + darkness() * ambient;
    lit *= openness_of(corner, 0.9 * u_occlusion) * level_tone(corner);
    light = mix(encoded(lit), vec3(1.05), corner.material.emissive);
    tint = light * biome_tint(corner);
    foliage = float(corner.material.wind > 0.0);
    sunset = sunset_towards(position);
}
