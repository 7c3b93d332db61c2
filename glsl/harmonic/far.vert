#version 330 core
// Far terrain under the sky's harmonics. Its fragment stage is standard's.

#include "far_terrain.glsl"
#include "far_air.glsl"

uniform vec3 u_sky_harmonics[9];
uniform vec2 u_far_start;
uniform float u_gamma = 2.2;
uniform bool u_harmonics = true, u_ray_occlusion = true, u_fog = true;

centroid out vec4 shown; // the colour, and the level distance from the eye
centroid out vec3 grain; // in the cubes that mottle it

void main() {
    FarCorner corner = unpack_far_corner();
    gl_Position = corner.projected;
    grain = corner.grain;

    // Along an axis, the products of two different parts of the normal are all nil.
    vec3 seen_of = corner.seen_of, towards = sign(corner.normal) * seen_of;
    vec3 light = u_sky_harmonics[1] * towards.x + u_sky_harmonics[2] * towards.y + u_sky_harmonics[3] * towards.z
               + u_sky_harmonics[7] * (seen_of.x - seen_of.z) + u_sky_harmonics[8] * (3.0 * seen_of.y - 1.0);
    light = max(u_sky_harmonics[0] + (u_harmonics ? light : vec3(0)), 0.0);
    if (corner.is_floor) {
        light *= mix(vec3(0.04, 0.2, 0.32), vec3(0.6, 0.85, 0.9), corner.sun);
    } else if (u_ray_occlusion) {
        // The ground takes some of a wall's sky.
        light *= corner.shade * (0.75 + 0.25 * seen_of.y);
    }
    vec3 color = pow(min(pow(corner.color, vec3(2.2)) * (corner.is_emissive ? vec3(1.15) : light), 1.0), vec3(1.0 / u_gamma));
    shown = vec4(u_fog ? far_hazed(color, corner.position) : color, range_of(corner, u_far_start));
}
