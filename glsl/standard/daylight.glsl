#pragma once
// The linear light that comes from the sky, the sun and glowing blocks.
//
// A "level" is the sunlight or block light that is stored in the world, scaled to run from 0 to 1.
// An `ambient` parameter is the share of the sky's light that a face gets from the way it points.

uniform vec3 u_ambient_light;
uniform vec3 u_direct_light;
uniform vec3 u_light_direction;
uniform bool u_underwater_tint;
uniform float u_brightness = 0.3;

// This is the colour of block light at its highest level.
const vec3 TORCHLIGHT = vec3(1.55, 0.95, 0.46);

// Returns the faint light that remains where no other light reaches.
vec3 darkness() {
    const vec3 bluish = vec3(0.9, 0.95, 1.15);
    return bluish * (0.003 + 0.09 * u_brightness * u_brightness);
}

// Returns the light of the sky and of the sun or moon on a face in the air.
vec3 daylight(vec3 normal, float ambient, float sun_level) {
    // The sun never leaves the yz plane, so plain diffuse light would never reach a face that looks
    // east or west. The light therefore wraps a little way round each shape.
    float wrapped_diffuse = max(0.7 * dot(normal, u_light_direction) + 0.3, 0.0);
    // Only a face with a high sunlight level counts as being in the direct light.
    float diffuse = wrapped_diffuse * smoothstep(0.65, 1.0, sun_level);
    return u_ambient_light * ambient * sun_level * sqrt(sun_level) + u_direct_light * diffuse;
}

// Returns the light on a face under water. The sunlight level falls to 0 within eight blocks of the
// surface, but some blue light reaches any depth.
vec3 drowned_light(float ambient, float sun_level) {
    const vec3 deep_blue = vec3(0.04, 0.24, 0.36);
    const vec3 extra_tint = vec3(0.6, 0.92, 1.1);
    vec3 deep = (u_ambient_light + u_direct_light * 0.5) * ambient * deep_blue;

    // Red fades with depth sooner than green and blue do.
    vec3 shallow_filter = vec3(0.6 * sun_level, 0.72, 0.66);
    vec3 shallow = (u_ambient_light * ambient + u_direct_light * 0.6) * sun_level * shallow_filter;

    vec3 light = deep + shallow;
    return u_underwater_tint ? light * extra_tint : light;
}

// Gamma-encodes linear light, so that it can multiply a texel, which is stored that way.
vec3 encoded(vec3 light) {
    const float gamma = 2.2;
    return pow(light, vec3(1.0 / gamma));
}

// Returns the gamma-encoded light on a model or an item.
// `levels` holds the sunlight level and the block light level.
vec3 model_light(vec3 normal, vec2 levels) {
    float sun_level = levels.x;
    float block_level = levels.y;
    float ambient = 0.84 + 0.16 * normal.y;
    vec3 from_day = daylight(normal, ambient, sun_level);
    vec3 from_blocks = TORCHLIGHT * block_level * block_level * ambient;
    return encoded(max(from_day, from_blocks) + darkness().g * ambient);
}
