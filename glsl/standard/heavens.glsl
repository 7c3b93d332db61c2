#pragma once
// A gradient shaped by the Rayleigh phase function, with a sunset glow, sun, moon and stars.

#include "horizon.glsl"

uniform vec3 u_sky_zenith, u_sun_axis;
uniform float u_pixel_angle;
uniform bool u_underwater;

vec3 scramble(ivec3 cell) {
    uint seed = uint(cell.x) * 0x9e3779b1u ^ uint(cell.y) * 0x85ebca77u ^ uint(cell.z) * 0xc2b2ae3du;
    seed = (seed ^ seed >> 15) * 0x2c1b3c6du;
    return vec3(uvec3(seed) >> uvec3(22, 12, 2) & 1023u) / 1023.0;
}

// At most one in each cell of a grid that the sphere of the sky passes through.
vec3 stars(vec3 direction) {
    const float CELLS = 70.0;
    vec3 point = direction * CELLS;
    vec3 chance = scramble(ivec3(floor(point)));
    vec3 offset = fract(point) - (0.25 + 0.5 * chance);
    float radius = clamp(1.3 * u_pixel_angle * CELLS, 0.09, 0.25);
    float rank = fract(dot(chance, vec3(91.7, 57.3, 33.1)));
    float spot = max(1.0 - dot(offset, offset) / (radius * radius), 0.0);
    return mix(vec3(0.75, 0.85, 1), vec3(1, 0.9, 0.75), chance.x) * spot * (0.05 + 1.2 * pow(rank, 5.0));
}

float disc(vec2 point, float radius) {
    return clamp((radius - length(point)) / u_pixel_angle + 0.5, 0.0, 1.0);
}

// With nothing in it.
vec3 clear_sky(vec3 direction) {
    float to_sun = dot(direction, u_sun_direction);
    // Far below the horizon the sky deepens again, as it would under a floating rock.
    float height = max(direction.y, 0.3 * direction.y * direction.y);
    float phase = 0.75 * (1.0 + to_sun * to_sun);
    float low = (1.0 - height) * (1.0 - height);
    return mix(u_sky_zenith * (0.7 + 0.3 * phase), horizon_color(sunset_towards(direction)), low * low);
}

// `glare` multiplies the discs of the sun and the moon.
vec3 sky_color(vec3 direction, vec2 glare) {
    vec3 color = clear_sky(direction), sun = u_sun_direction;
    float to_sun = dot(direction, sun);
    // The heavens turn with the sun. They set behind the horizon's haze.
    vec3 turned = vec3(dot(direction, u_sun_axis), dot(direction, cross(u_sun_axis, sun)), to_sun);
    float risen = smoothstep(-0.015, 0.03, direction.y);
    float apart = 1.0 - abs(to_sun);
    if (to_sun > 0.0) {
        vec3 sun_color = mix(vec3(1, 0.62, 0.26), vec3(1, 0.96, 0.82), smoothstep(0.0, 0.4, sun.y));
        float halo = (0.5 / (1.0 + 500.0 * apart) + 0.2 / (1.0 + 30.0 * apart)) * to_sun;
        color += (1.0 - 0.6 * color) * sun_color * halo * 1.5 * smoothstep(-0.15, 0.03, sun.y);
        color = mix(color, sun_color * glare.x + vec3(0.3, 0.28, 0.25), disc(turned.xy, 0.036) * risen);
    }
    if (sun.y < 0.1) {
        float night = 1.0 - smoothstep(-0.25, -0.02, sun.y);
        float is_moonward = float(to_sun < 0.0);
        color += stars(turned) * night * smoothstep(0.02, 0.25, direction.y);
        color -= vec3(0.13, 0.16, 0.22) * to_sun * is_moonward * night / (1.0 + 250.0 * apart);
        vec2 face = turned.xy / 0.034;
        float seas = smoothstep(0.2, 0.5, length(face - vec2(0.3, 0.3)))
                   * smoothstep(0.1, 0.36, length(face + vec2(0.4, -0.1)))
                   * smoothstep(0.0, 0.3, length(face + vec2(0.0, 0.55)));
        float moon = disc(turned.xy, 0.034) * is_moonward * risen * (1.0 - smoothstep(-0.05, 0.1, sun.y));
        color = mix(color, mix(vec3(0.70, 0.75, 0.85), vec3(0.93, 0.95, 1), seas) * glare.y, moon);
    }
    return u_underwater ? mix(u_sky_horizon, color, smoothstep(0.3, 0.8, direction.y)) : color;
}
