#pragma once
// Linear light. The sun is much stronger against the sky than in standard, since shade is now real.

#include <options>
#include "daylight.glsl"
#include "shadows.glsl"

// How bright what glows is drawn. With nothing to roll it off, it would only burn out.
const float GLARE = u_tone_mapping == 1 ? 1.45 : 1.05;

vec3 sunlight() {
    return u_direct_light * vec3(1.06, 1.0, 0.94) * (u_tone_mapping == 1 ? 1.85 : 1.4);
}

// From the sky, and off the sunlit ground.
vec3 skylight(vec3 normal) {
    vec3 sky = u_ambient_light * vec3(0.47, 0.57, 0.78) * (0.74 + 0.26 * normal.y + 0.05 * (abs(normal.z) - abs(normal.x)));
    return sky + u_direct_light * vec3(0.17, 0.16, 0.1) * (0.3 + 0.7 * u_light_direction.y) * (1.0 - 0.6 * normal.y);
}

// A low sun would leave level ground nearly black, though grass and sand are rough and catch it.
float facing_sun(vec3 normal) {
    float facing = max(dot(normal, u_light_direction), 0.0);
    return mix(facing, sqrt(facing), 0.55);
}

// What is left of the light under water, where the sun's level is gone within eight blocks.
vec3 through_water(float sun) {
    return mix(vec3(0.04, 0.22, 0.42), u_underwater_tint ? vec3(0.55, 0.86, 1.05) : vec3(0.72, 0.9, 1.0), sun * vec3(sun, 1, 1));
}

// All but the sun.
vec3 ambient_light(vec3 normal, float sun, float glow, bool is_wet) {
    vec3 day = skylight(normal) * (is_wet ? 1.5 * through_water(sun) : vec3(sun * sun));
    vec3 fire = vec3(1.45, 0.74, 0.3) * glow * glow * (0.12 + 0.88 * glow * glow) * (0.85 + 0.15 * normal.y);
    // Beside daylight a flame is faint.
    return day + fire / (1.0 + 6.0 * day.g) + darkness() * (0.7 + 0.2 * normal.y);
}

// For models and items. It is encoded, and their own shadows are kept off them.
vec3 model_light(vec3 normal, vec2 levels, vec3 position) {
    vec3 clear = position + u_light_direction * 0.6;
    float lit = with_levels(hard_shadow(clear, vec3(0, 1, 0)), position, levels.x) * mountain_shadow(position);
    return sqrt(ambient_light(normal, levels.x, levels.y, false) + sunlight() * lit * (0.12 + 0.88 * facing_sun(normal)));
}
