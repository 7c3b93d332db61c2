#pragma once

#include "horizon.glsl"

uniform vec3 u_ambient_light, u_direct_light;
uniform float u_cloud_glow = 0.0;

// `lit` runs from 0, for a thick cloud's underside, to 1; `haze` is how much the horizon takes of it.
vec3 cloud_color(vec3 position, float lit, float haze) {
    float facing = sunward(position);
    vec3 color = sqrt(u_ambient_light * (1.1 - 0.2 * lit) + u_direct_light * (0.22 + 0.85 * lit) * (0.8 + 0.4 * facing));
    color += u_sky_glow.rgb * u_sky_glow.a * facing * lit * 0.25 * (1.0 - u_direct_light.r);
    color = min(mix(color, horizon_color(sunset_towards(position)), haze), 1.0);
    // Thin cloud sends most of the sun's light on its way, and can be brighter than white.
    float onwards = 0.45 / (1.0 + 40.0 * (1.0 - facing)) + 0.07;
    return color + u_cloud_glow * sqrt(u_direct_light) * (onwards * (0.3 + lit) - 0.12 * (1.0 - lit)) * (1.0 - haze);
}
