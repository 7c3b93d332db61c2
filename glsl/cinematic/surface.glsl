#pragma once
// What the fragment stages of solid terrain share.

#include "tile.glsl"
#include "haze.glsl"
#include "dither.glsl"
#include "lighting.glsl"

uniform vec3 u_eye;
uniform float u_time;
uniform bool u_underwater;

in vec3 uv, position;
in float face_v, sunset;
in vec3 lift;
in float foliage;
centroid in vec3 ambient;
centroid in float direct;
centroid in vec3 tint;
centroid in float sun;

layout(location = 0) out vec4 frag_color;

// A smooth wave from -1 to 1, once in each unit, for far less than a sine costs.
vec2 ripple(vec2 phase) {
    vec2 saw = abs(fract(phase) * 2.0 - 1.0);
    return saw * saw * (6.0 - 4.0 * saw) - 1.0;
}

// The net of bright lines that waves focus on the floor. It repeats when u_eye does.
float caustics() {
    if (u_refraction == 0) return 1.0;
    vec2 place = (position.xz + u_eye.xz + (position.y + u_eye.y) * vec2(0.7, -0.5)) * 0.25;
    place += 0.17 * ripple(place.yx * vec2(1.5, 1.25) + u_time * vec2(0.11, 0.14));
    vec2 waves = ripple(vec2(dot(place, vec2(2, 1)), dot(place, vec2(-1, 2))) + u_time * vec2(0.07, -0.1));
    float line = 1.0 - 0.5 * abs(waves.x + waves.y);
    line *= line * line;
    return mix(0.55 + 1.3 * line * line, 1.0, min(dot(position, position) * 0.0003, 1.0));
}

vec4 shaded(vec4 texel) {
    float mapped = soft_shadow(position, lift, pixel_chance());
    vec3 lit = foliage < -0.5 ? through_water(sun) * mapped * caustics() * sqrt(max(sun, 0.0))
                              : vec3(with_levels(mapped, position, sun));
    vec3 color = texel.rgb * (1.0 + tint * greenness(texel)) * sqrt(max(ambient + sunlight() * lit * direct, 0.0));
    // For an eye in the water, red is lost on the way back too.
    if (u_refraction == 1 && u_underwater) color /= 1.0 + length(position) * vec3(0.11, 0.025, 0.008);
    return fogged(color, position, sunset);
}
