#pragma once
// Linear light. The sun is much stronger against the sky than it is in `standard`, because this
// pack has real shadows.
//
// A "level" is the sunlight or block light that is stored in the world, scaled to run from 0 to 1.

#include <options>
#include "daylight.glsl"
#include "shadows.glsl"

// Glowing blocks are drawn with this brightness. Without tone mapping, more would only burn out.
const float GLARE = u_tone_mapping == 1 ? 1.45 : 1.05;

// Returns the direct light of the sun or the moon.
vec3 sunlight() {
    const vec3 warmth = vec3(1.06, 1.0, 0.94);
    return u_direct_light * warmth * (u_tone_mapping == 1 ? 1.85 : 1.4);
}

// Returns the light that a face gets from the sky, and from the sunlit ground.
vec3 skylight(vec3 normal) {
    const vec3 sky_tint = vec3(0.47, 0.57, 0.78);
    const vec3 ground_tint = vec3(0.17, 0.16, 0.1);

    // Walls along x and along z get different shares of the sky, so that shapes stay readable.
    float sky_share = 0.74 + 0.26 * normal.y + 0.05 * (abs(normal.z) - abs(normal.x));
    vec3 from_sky = u_ambient_light * sky_tint * sky_share;

    float sun_on_ground = 0.3 + 0.7 * u_light_direction.y;
    float ground_share = 1.0 - 0.6 * normal.y;
    vec3 from_ground = u_direct_light * ground_tint * sun_on_ground * ground_share;
    return from_sky + from_ground;
}

// Returns the share of the direct light that a face gets. Lambert's law would leave level ground
// nearly black under a low sun, but grass and sand are rough and catch it, so small shares are
// raised.
float facing_sun(vec3 normal) {
    float lambert = max(dot(normal, u_light_direction), 0.0);
    return mix(lambert, sqrt(lambert), 0.55);
}

// Returns the share of each colour channel that reaches a face under water. The sunlight level
// serves as the depth, since it falls to 0 within eight blocks of the surface.
vec3 through_water(float sun_level) {
    const vec3 deep = vec3(0.04, 0.22, 0.42);
    vec3 shallow = u_underwater_tint ? vec3(0.55, 0.86, 1.05) : vec3(0.72, 0.9, 1.0);
    // Red fades with depth sooner than green and blue do.
    return mix(deep, shallow, sun_level * vec3(sun_level, 1, 1));
}

// Returns all the light on a face except the direct light of the sun or the moon.
vec3 ambient_light(vec3 normal, float sun_level, float block_level, bool is_wet) {
    const vec3 flame_color = vec3(1.45, 0.74, 0.3);

    vec3 from_day = skylight(normal)
                  * (is_wet ? 1.5 * through_water(sun_level) : vec3(sun_level * sun_level));

    // Block light falls off with a mixture of the second and the fourth power of its level.
    float extra_falloff = 0.12 + 0.88 * block_level * block_level;
    float flame_share = 0.85 + 0.15 * normal.y;
    vec3 from_blocks = flame_color * block_level * block_level * extra_falloff * flame_share;

    // Beside daylight, a flame is faint.
    return from_day + from_blocks / (1.0 + 6.0 * from_day.g) + darkness() * (0.7 + 0.2 * normal.y);
}

// Returns the gamma-encoded light on a model or an item at `position`, which is relative to the
// eye. `levels` holds the sunlight level and the block light level.
vec3 model_light(vec3 normal, vec2 levels, vec3 position) {
    const vec3 up = vec3(0, 1, 0);
    float sun_level = levels.x;
    float block_level = levels.y;

    // The shadow is looked up a little towards the light, so that a model does not shade itself.
    vec3 clear_of_model = position + u_light_direction * 0.6;
    float unshadowed = with_levels(hard_shadow(clear_of_model, up), position, sun_level)
                     * mountain_shadow(position);

    bool is_wet = false;
    vec3 indirect = ambient_light(normal, sun_level, block_level, is_wet);
    return sqrt(indirect + sunlight() * unshadowed * (0.12 + 0.88 * facing_sun(normal)));
}
