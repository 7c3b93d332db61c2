#pragma once
// The sky: a gradient shaped by the Rayleigh phase function, with a sunset glow, the sun, the moon
// and stars. Directions are unit vectors, and colours are gamma-encoded.

#include "horizon.glsl"

uniform vec3 u_sky_zenith;
uniform vec3 u_sun_axis;
uniform float u_pixel_angle;
uniform bool u_underwater;

// Hashes a cell of a grid into three random numbers from 0 to 1.
vec3 scramble(ivec3 cell) {
    // Large odd multipliers spread each coordinate over all the bits of the hash.
    uvec3 products = uvec3(cell) * uvec3(0x9e3779b1u, 0x85ebca77u, 0xc2b2ae3du);
    uint hash = products.x ^ products.y ^ products.z;
    hash = (hash ^ (hash >> 15)) * 0x2c1b3c6du;
    // Each number takes ten bits of the hash.
    return vec3((uvec3(hash) >> uvec3(22, 12, 2)) & 1023u) / 1023.0;
}

// Returns the starlight in a direction. The sky is a sphere that passes through a grid of cubes,
// each of which holds one star. A star shows only if it lies close enough to the sphere.
vec3 stars(vec3 direction) {
    const float sphere_radius = 70.0;
    const vec3 blue_star = vec3(0.75, 0.85, 1);
    const vec3 yellow_star = vec3(1, 0.9, 0.75);

    vec3 point = direction * sphere_radius;
    vec3 random = scramble(ivec3(floor(point)));
    vec3 from_star = fract(point) - (0.25 + 0.5 * random);

    // A star is widened to more than a pixel, so that it does not flicker, but it never reaches
    // outside its cube.
    float radius = clamp(1.3 * u_pixel_angle * sphere_radius, 0.09, 0.25);
    float coverage = max(1.0 - dot(from_star, from_star) / (radius * radius), 0.0);

    // The high power of a fourth random number makes most stars faint, and a few bright.
    float rank = fract(dot(random, vec3(91.7, 57.3, 33.1)));
    float intensity = 0.05 + 1.2 * pow(rank, 5.0);
    return mix(blue_star, yellow_star, random.x) * coverage * intensity;
}

// Returns how much of the pixel at `point` is covered by a disc around the origin.
float disc(vec2 point, float radius) {
    return clamp((radius - length(point)) / u_pixel_angle + 0.5, 0.0, 1.0);
}

// Returns the colour of the sky without the sun, the moon or the stars.
vec3 clear_sky(vec3 direction) {
    float sun_cosine = dot(direction, u_sun_direction);
    // Far below the horizon the colour deepens again, as it would under a floating rock.
    float height = max(direction.y, 0.3 * direction.y * direction.y);
    float rayleigh_phase = 0.75 * (1.0 + sun_cosine * sun_cosine);
    float lowness = (1.0 - height) * (1.0 - height);
    vec3 zenith = u_sky_zenith * (0.7 + 0.3 * rayleigh_phase);
    return mix(zenith, horizon_color(sunset_towards(direction)), lowness * lowness);
}

// Returns the colour of the whole sky. `glare.x` multiplies the brightness of the sun's disc, and
// `glare.y` multiplies that of the moon's.
vec3 sky_color(vec3 direction, vec2 glare) {
    const float sun_radius = 0.036;
    const float moon_radius = 0.034;

    vec3 color = clear_sky(direction);
    vec3 sun = u_sun_direction;
    float sun_cosine = dot(direction, sun);
    // This is the direction in axes that turn with the sun, which is at +z. The moon is at -z.
    vec3 celestial = vec3(dot(direction, u_sun_axis),
                          dot(direction, cross(u_sun_axis, sun)),
                          sun_cosine);
    // The sun and the moon set behind the haze of the horizon.
    float above_horizon = smoothstep(-0.015, 0.03, direction.y);
    // This is 0 at the centre of the sun or the moon, and 1 halfway between the two.
    float off_centre = 1.0 - abs(sun_cosine);

    if (sun_cosine > 0.0) {
        const vec3 low_sun = vec3(1, 0.62, 0.26);
        const vec3 high_sun = vec3(1, 0.96, 0.82);
        vec3 sun_color = mix(low_sun, high_sun, smoothstep(0.0, 0.4, sun.y));

        float inner_halo = 0.5 / (1.0 + 500.0 * off_centre);
        float outer_halo = 0.2 / (1.0 + 30.0 * off_centre);
        float halo = (inner_halo + outer_halo) * sun_cosine;
        color += (1.0 - 0.6 * color) * sun_color * halo * 1.5 * smoothstep(-0.15, 0.03, sun.y);

        vec3 disc_color = sun_color * glare.x + vec3(0.3, 0.28, 0.25);
        color = mix(color, disc_color, disc(celestial.xy, sun_radius) * above_horizon);
    }

    if (sun.y < 0.1) {
        float night = 1.0 - smoothstep(-0.25, -0.02, sun.y);
        color += stars(celestial) * night * smoothstep(0.02, 0.25, direction.y);

        // The cosine is negative on the moon's side of the sky, so subtracting brightens the halo.
        const vec3 moon_halo = vec3(0.13, 0.16, 0.22);
        float is_moon_side = float(sun_cosine < 0.0);
        color -= moon_halo * sun_cosine * is_moon_side * night / (1.0 + 250.0 * off_centre);

        // The moon has three dark spots, which are its seas. This is 0 in a sea, and 1 elsewhere.
        vec2 on_moon = celestial.xy / moon_radius;
        float highland = smoothstep(0.2, 0.5, length(on_moon - vec2(0.3, 0.3)))
                       * smoothstep(0.1, 0.36, length(on_moon + vec2(0.4, -0.1)))
                       * smoothstep(0.0, 0.3, length(on_moon + vec2(0.0, 0.55)));
        const vec3 sea_color = vec3(0.70, 0.75, 0.85);
        const vec3 highland_color = vec3(0.93, 0.95, 1);
        vec3 moon_color = mix(sea_color, highland_color, highland) * glare.y;

        float dusk = 1.0 - smoothstep(-0.05, 0.1, sun.y);
        float moon_opacity = disc(celestial.xy, moon_radius) * is_moon_side * above_horizon * dusk;
        color = mix(color, moon_color, moon_opacity);
    }

    // From under water, the sky shows only overhead.
    return u_underwater ? mix(u_sky_horizon, color, smoothstep(0.3, 0.8, direction.y)) : color;
}
