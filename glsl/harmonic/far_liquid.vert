#version 330 core
// The far sea. Its surface is `standard`'s, and its floor is lit in the same way as in far.vert.

#include "far_terrain.glsl"
#include "daylight.glsl"

// harmonic_light() in chunk.frag shows what each of the nine coefficients means.
uniform vec3 u_sky_harmonics[9];
uniform float u_gamma = 2.2;
uniform bool u_harmonics = true;

// This position is relative to the eye.
out vec3 position;
// Both colours are lit and gamma-encoded.
flat out vec3 floor_color;
flat out vec3 water_color;

const vec3 UP = vec3(0, 1, 0);
const vec3 DEEP_WATER_FILTER = vec3(0.04, 0.2, 0.32);
const vec3 SHALLOW_WATER_FILTER = vec3(0.6, 0.85, 0.9);
const vec3 WATER_TINT = vec3(0.55, 1.0, 0.95);
// The engine's colours are encoded with this gamma.
const vec3 INPUT_GAMMA = vec3(2.2);

void main() {
    FarCorner corner = unpack_far_corner();
    position = corner.position;
    gl_Position = corner.projected;

    // The floor faces straight up, where only coefficients 0, 2 and 8 contribute.
    vec3 directional = u_harmonics ? u_sky_harmonics[2] + 2.0 * u_sky_harmonics[8] : vec3(0);
    vec3 floor_light = max(u_sky_harmonics[0] + directional, 0.0);
    floor_light *= mix(DEEP_WATER_FILTER, SHALLOW_WATER_FILTER, corner.sun);
    vec3 floor_albedo = pow(bytes_of(far_top).rgb / 255.0, INPUT_GAMMA);
    floor_color = pow(min(floor_albedo * floor_light, 1.0), vec3(1.0 / u_gamma));

    // The surface gets the whole sky's light, and has the highest sunlight level.
    vec3 surface_light = encoded(daylight(UP, 1.0, 1.0) + darkness());
    water_color = bytes_of(far_side).rgb / 255.0 * surface_light * WATER_TINT;
}
