#pragma once
// The colour that all things fade to.

uniform vec3 u_sun_direction, u_sky_horizon;
uniform vec4 u_sky_glow;

// From 0, straight away from the sun, to 1.
float sunward(vec3 position) {
    float share = 0.5 + 0.5 * dot(position, u_sun_direction) / max(length(position), 0.001);
    return share * share;
}

// How much of the sky's glow is in the haze.
float sunset_towards(vec3 position) {
    float share = sunward(position);
    return u_sky_glow.a * share * share;
}

vec3 horizon_color(float sunset) {
    return mix(u_sky_horizon, u_sky_glow.rgb, sunset);
}
