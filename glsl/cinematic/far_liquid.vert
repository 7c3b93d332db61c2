#version 330 core

#include "far_terrain.glsl"
#include "lighting.glsl"

out vec3 position;
flat out vec4 bed; // its colour, and the water's depth

void main() {
    FarCorner corner = unpack_far_corner();
    position = corner.position;
    gl_Position = corner.projected;
    const vec3 UP = vec3(0, 1, 0);
    vec3 lit = ambient_light(UP, corner.sun, 0.0, true) + sunlight() * facing_sun(UP) * through_water(corner.sun) * sqrt(corner.sun);
    bed = vec4(bytes_of(far_top).rgb / 255.0 * sqrt(lit), bytes_of(far_top).a);
}
