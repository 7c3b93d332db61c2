#version 330 core
// Far terrain, lit by the sky's spherical harmonics. The fragment stage is `standard`'s.

#include "far_terrain.glsl"
#include "far_air.glsl"

// harmonic_light() in chunk.frag shows what each of the nine coefficients means.
uniform vec3 u_sky_harmonics[9];
uniform vec2 u_far_start;

// These are the pack's options.
uniform float u_gamma = 2.2;
uniform bool u_harmonics = true;
uniform bool u_ray_occlusion = true;
uniform bool u_fog = true;

// This is the finished colour, with the horizontal distance from the eye in alpha.
centroid out vec4 shown;
// This is the position in a grid of small cubes, to each of which far.frag gives a brightness.
centroid out vec3 grain;

const vec3 DEEP_WATER_FILTER = vec3(0.04, 0.2, 0.32);
const vec3 SHALLOW_WATER_FILTER = vec3(0.6, 0.85, 0.9);
const vec3 EMISSIVE_LIGHT = vec3(1.15);
// The engine's colours are encoded with this gamma.
const vec3 INPUT_GAMMA = vec3(2.2);

// Returns the mean light of the sky on the three kinds of face that a slope's staircase has. Each
// faces along an axis, so coefficients 4 to 6, which multiply two components of the normal, drop
// out.
vec3 sky_light(FarCorner corner) {
    vec3 shares = corner.seen_of;
    vec3 mean_normal = sign(corner.normal) * shares;
    vec3 directional = u_sky_harmonics[1] * mean_normal.x
                     + u_sky_harmonics[2] * mean_normal.y
                     + u_sky_harmonics[3] * mean_normal.z
                     + u_sky_harmonics[7] * (shares.x - shares.z)
                     + u_sky_harmonics[8] * (3.0 * shares.y - 1.0);
    return max(u_sky_harmonics[0] + (u_harmonics ? directional : vec3(0)), 0.0);
}

void main() {
    FarCorner corner = unpack_far_corner();
    gl_Position = corner.projected;
    grain = corner.grain;

    vec3 light = sky_light(corner);
    if (corner.is_floor) {
        light *= mix(DEEP_WATER_FILTER, SHALLOW_WATER_FILTER, corner.sun);
    } else if (u_ray_occlusion) {
        // The ground hides part of the sky from a wall.
        light *= corner.shade * (0.75 + 0.25 * corner.seen_of.y);
    }

    vec3 albedo = pow(corner.color, INPUT_GAMMA);
    vec3 linear_color = albedo * (corner.is_emissive ? EMISSIVE_LIGHT : light);
    vec3 color = pow(min(linear_color, 1.0), vec3(1.0 / u_gamma));
    shown = vec4(u_fog ? far_hazed(color, corner.position) : color, range_of(corner, u_far_start));
}
