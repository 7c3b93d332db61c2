#pragma once
// How much of the sun or the moon a point sees. Positions are as seen from the eye.

#include <options>
#include "daylight.glsl"

#if u_shadows

uniform sampler2DShadow u_shadow_map;
uniform mat4 m_shadow[3], m_far_shadow;
uniform vec2 u_shadow_cascades[3], u_far_shadow; // a radius, and the width of a texel
uniform vec2 u_shadow_texel_size;

// Of the filter, in texels.
const float FILTER_RADIUS = u_shadow_samples == 1 ? 0.0 : u_shadow_samples == 3 ? 0.75 : 2.0;

// 0 where the cascades end, and 1 well within them.
float shadow_cover(vec3 position) {
    float radius = u_shadow_cascades[2].x;
    return clamp((radius - length(position)) / (0.2 * radius + 0.001), 0.0, 1.0);
}

// The point is moved by `lift` for each texel of the filter's width, clear of its own surface.
// `chance`, from 0 to 1, picks between two cascades where they meet.
vec3 shadow_place(vec3 position, vec3 lift, float chance) {
    float range = length(position) * (1.0 + 0.15 * chance);
    bool is_first = range < u_shadow_cascades[0].x, is_second = range < u_shadow_cascades[1].x;
    float texel = is_first ? u_shadow_cascades[0].y : is_second ? u_shadow_cascades[1].y : u_shadow_cascades[2].y;
    vec4 point = vec4(position + lift * (FILTER_RADIUS + 1.1) * texel + u_light_direction * (0.02 + 0.3 * texel), 1);
    return (is_first ? m_shadow[0] * point : is_second ? m_shadow[1] * point : m_shadow[2] * point).xyz;
}

float hard_shadow(vec3 position, vec3 lift) {
    return textureLod(u_shadow_map, shadow_place(position, lift, 0.0), 0.0);
}

float soft_shadow(vec3 position, vec3 lift, float chance) {
    vec3 place = shadow_place(position, lift, chance);
    vec2 reach = FILTER_RADIUS * u_shadow_texel_size;
    float sum = 0.0;
    for (int i = 0; i < u_shadow_samples; i++) {
        // Three make a triangle, and more a sunflower's spiral.
        float turn = 0.3 + float(i) * (u_shadow_samples == 3 ? 2.0944 : 2.39996);
        float out_by = u_shadow_samples == 3 ? 1.0 : sqrt((float(i) + 0.5) / float(u_shadow_samples));
        sum += textureLod(u_shadow_map, place + vec3(vec2(cos(turn), sin(turn)) * out_by * reach, 0), 0.0);
    }
    return sum / float(u_shadow_samples);
}

// From far terrain, which is too coarse to cast on what is close to it.
float mountain_shadow(vec3 position) {
    float radius = u_far_shadow.x, texel = u_far_shadow.y;
    vec3 point = position + vec3(0, 2.0 + 0.5 * texel, 0) + u_light_direction * (24.0 + 3.0 * texel);
    float lit = textureLod(u_shadow_map, (m_far_shadow * vec4(point, 1)).xyz, 0.0);
    return mix(1.0, lit, clamp((radius - length(point.xz)) / (0.25 * radius + 0.001), 0.0, 1.0));
}

#else

float shadow_cover(vec3 position) { return 0.0; }
float hard_shadow(vec3 position, vec3 lift) { return 1.0; }
float soft_shadow(vec3 position, vec3 lift, float chance) { return 1.0; }
float mountain_shadow(vec3 position) { return 1.0; }

#endif

// The sun's level in the blocks stands in for shadows beyond the cascades. Within them it still keeps
// the sun out of caves, whose roofs may not be loaded.
float with_levels(float mapped, vec3 position, float sun) {
    return mix(smoothstep(0.7, 1.0, sun), mapped * smoothstep(0.0, 0.3, sun), shadow_cover(position));
}
