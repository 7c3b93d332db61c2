#version 330 core
// The far sea: standard's surface, over a floor that is lit as far.vert lights it.

#include "far_terrain.glsl"
#include "daylight.glsl"

uniform vec3 u_sky_harmonics[9];
uniform float u_gamma = 2.2;
uniform bool u_harmonics = true;

out vec3 position; // as seen from the eye
flat out vec3 floor_color, water_color;

void main() {
    FarCorner corner = unpack_far_corner();
    position = corner.position;
    gl_Position = corner.projected;

    vec3 below = max(u_sky_harmonics[0] + (u_harmonics ? u_sky_harmonics[2] + 2.0 * u_sky_harmonics[8] : vec3(0)), 0.0);
    below *= mix(vec3(0.04, 0.2, 0.32), vec3(0.6, 0.85, 0.9), corner.sun);
    floor_color = pow(min(pow(bytes_of(far_top).rgb / 255.0, vec3(2.2)) * below, 1.0), vec3(1.0 / u_gamma));
    water_color = bytes_of(far_side).rgb / 255.0 * encoded(daylight(vec3(0, 1, 0), 1.0, 1.0) + darkness()) * vec3(0.55, 1.0, 0.95);
}
