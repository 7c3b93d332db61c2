#pragma once
// The haze that far terrain is seen through. Positions are relative to the eye.

#include "haze.glsl"

uniform vec3 u_eye;
// x is the distance at which the haze starts, and y is its extinction per block at sea level.
uniform vec2 u_far_haze;

// Returns the share of each colour channel that reaches the eye from `position`. The air thins with
// height, and it takes blue away first.
vec3 clearness(vec3 position) {
    const float sea_surface = 57.0;
    // The air's density falls by a factor of e over this many blocks of height.
    const float scale_height = 240.0;
    const vec3 channel_extinction = vec3(0.8, 0.98, 1.35);

    // In these vectors, x belongs to the eye and y belongs to the point that is seen.
    vec2 above_sea = max(vec2(u_eye.y, u_eye.y + position.y) - sea_surface, 0.0);
    vec2 heights = above_sea / scale_height + vec2(0.01, 0);
    vec2 densities = exp(-heights);

    // The mean density along the ray is the integral of exp(-height), divided by the change in
    // height. A nearly level ray would divide by zero, so it takes the density at the eye.
    float descent = heights.x - heights.y;
    float mean_density = abs(descent) < 0.01 ? densities.x : (densities.y - densities.x) / descent;
    float density = max(mean_density, 0.3);

    float range = length(position);
    float optical_depth = max(range - u_far_haze.x, 0.0) * u_far_haze.y * density;
    // The divisor is the haze of near terrain, so that near and far terrain match where they meet.
    return exp(-optical_depth * channel_extinction) / (1.0 + range * range * u_haze * u_haze);
}

// Returns `color` as it looks through the air between the eye and `position`.
vec3 far_hazed(vec3 color, vec3 position) {
    return mix(horizon_color(sunset_towards(position)), color, clearness(position));
}
