#pragma once
// The colour of clouds, which the near and the far cloud shaders share.

#include "horizon.glsl"

uniform vec3 u_ambient_light;
uniform vec3 u_direct_light;
uniform float u_cloud_glow = 0.0;

// Returns the gamma-encoded colour of a cloud at `position`, which is relative to the eye.
// `lit` runs from 0, for the underside of a thick cloud, to 1. `haze` runs from 0, for a cloud that
// keeps its own colour, to 1, for one that has the colour of the horizon.
vec3 cloud_color(vec3 position, float lit, float haze) {
    float towards_sun = sunward(position);
    vec3 from_sky = u_ambient_light * (1.1 - 0.2 * lit);
    vec3 from_sun = u_direct_light * (0.22 + 0.85 * lit) * (0.8 + 0.4 * towards_sun);
    vec3 color = sqrt(from_sky + from_sun);

    // As the direct light fails at sunset, clouds take on the glow of the sky.
    color += u_sky_glow.rgb * u_sky_glow.a * towards_sun * lit * 0.25 * (1.0 - u_direct_light.r);
    color = min(mix(color, horizon_color(sunset_towards(position)), haze), 1.0);

    // Thin cloud scatters most sunlight forwards, so near the sun it can be brighter than white.
    float forward_scattering = 0.45 / (1.0 + 40.0 * (1.0 - towards_sun)) + 0.07;
    float silver_lining = forward_scattering * (0.3 + lit) - 0.12 * (1.0 - lit);
    return color + u_cloud_glow * sqrt(u_direct_light) * silver_lining * (1.0 - haze);
}
