#pragma once
// Shadows of the sun and the moon. Positions are relative to the eye. Each shadow function returns
// the share of the light that reaches a point, so 0 is full shadow and 1 is none.

#include <options>
#include "daylight.glsl"

#if u_shadows

// This map holds three cascades of growing size around the eye, and a fourth for far terrain.
uniform sampler2DShadow u_shadow_map;
// These matrices turn a position into coordinates and a depth in u_shadow_map.
uniform mat4 m_shadow[3];
uniform mat4 m_far_shadow;
// For each cascade, x is the radius that it serves and y is the width of a texel, both in blocks.
uniform vec2 u_shadow_cascades[3];
// This holds the same two values for far terrain's cascade.
uniform vec2 u_far_shadow;
uniform vec2 u_shadow_texel_size;

// This is the radius, in texels, of the filter that softens the edge of a shadow.
const float FILTER_RADIUS = u_shadow_samples == 1 ? 0.0 : u_shadow_samples == 3 ? 0.75 : 2.0;

// Returns 1 well within the cascades, falling to 0 where the last one ends.
float shadow_cover(vec3 position) {
    float radius = u_shadow_cascades[2].x;
    return clamp((radius - length(position)) / (0.2 * radius + 0.001), 0.0, 1.0);
}

// Returns the coordinates and the depth in u_shadow_map at which to look up a point's shadow.
//
// To keep a surface from shading itself, the point is moved by `lift` for each texel that the
// filter reaches. `dither` runs from 0 to 1, and picks between two cascades where they meet.
vec3 shadow_place(vec3 position, vec3 lift, float dither) {
    // Stretching the distance by up to 15% moves some pixels into the next cascade early.
    float range = length(position) * (1.0 + 0.15 * dither);
    bool fits_first = range < u_shadow_cascades[0].x;
    bool fits_second = range < u_shadow_cascades[1].x;
    float texel_width = fits_first ? u_shadow_cascades[0].y
                      : fits_second ? u_shadow_cascades[1].y
                      : u_shadow_cascades[2].y;

    vec3 off_surface = lift * (FILTER_RADIUS + 1.1) * texel_width;
    vec3 towards_light = u_light_direction * (0.02 + 0.3 * texel_width);
    vec4 point = vec4(position + off_surface + towards_light, 1);
    vec4 in_map = fits_first ? m_shadow[0] * point
                : fits_second ? m_shadow[1] * point
                : m_shadow[2] * point;
    return in_map.xyz;
}

// Looks the shadow up once. shadow_place() explains `lift`.
float hard_shadow(vec3 position, vec3 lift) {
    return textureLod(u_shadow_map, shadow_place(position, lift, 0.0), 0.0);
}

// Averages several lookups of the shadow. shadow_place() explains `lift` and `dither`.
float soft_shadow(vec3 position, vec3 lift, float dither) {
    // Three samples form a triangle. Any more form a spiral that turns by the golden angle.
    const bool is_triangle = u_shadow_samples == 3;
    const float third_of_a_turn = 2.0944;
    const float golden_angle = 2.39996;

    vec3 centre = shadow_place(position, lift, dither);
    vec2 filter_size = FILTER_RADIUS * u_shadow_texel_size;
    float sum = 0.0;
    for (int i = 0; i < u_shadow_samples; i++) {
        float angle = 0.3 + float(i) * (is_triangle ? third_of_a_turn : golden_angle);
        float radius = is_triangle ? 1.0 : sqrt((float(i) + 0.5) / float(u_shadow_samples));
        vec2 offset = vec2(cos(angle), sin(angle)) * radius * filter_size;
        sum += textureLod(u_shadow_map, centre + vec3(offset, 0), 0.0);
    }
    return sum / float(u_shadow_samples);
}

// Looks up the shadow that far terrain casts.
float mountain_shadow(vec3 position) {
    float radius = u_far_shadow.x;
    float texel_width = u_far_shadow.y;

    // Far terrain is too coarse to shade what is close to it, so the point is moved well clear.
    vec3 upwards = vec3(0, 2.0 + 0.5 * texel_width, 0);
    vec3 towards_light = u_light_direction * (24.0 + 3.0 * texel_width);
    vec3 point = position + upwards + towards_light;
    float unshadowed = textureLod(u_shadow_map, (m_far_shadow * vec4(point, 1)).xyz, 0.0);

    // The shadow fades out over the outer quarter of the cascade.
    float strength = clamp((radius - length(point.xz)) / (0.25 * radius + 0.001), 0.0, 1.0);
    return mix(1.0, unshadowed, strength);
}

#else

float shadow_cover(vec3 position) { return 0.0; }
float hard_shadow(vec3 position, vec3 lift) { return 1.0; }
float soft_shadow(vec3 position, vec3 lift, float dither) { return 1.0; }
float mountain_shadow(vec3 position) { return 1.0; }

#endif

// Combines a shadow from the map with the sunlight level that is stored in the world.
//
// Beyond the cascades, the level stands in for the shadow. Within them, it still keeps the sun out
// of caves, whose roofs may not be loaded.
float with_levels(float from_map, vec3 position, float sun_level) {
    float beyond_cascades = smoothstep(0.7, 1.0, sun_level);
    float within_cascades = from_map * smoothstep(0.0, 0.3, sun_level);
    return mix(beyond_cascades, within_cascades, shadow_cover(position));
}
