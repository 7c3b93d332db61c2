#pragma once
// Linear light from the sky, the sun and glowing blocks. Levels run from 0 to 1.

uniform vec3 u_ambient_light, u_direct_light, u_light_direction;
uniform bool u_underwater_tint;
uniform float u_brightness = 0.3;

const vec3 TORCHLIGHT = vec3(1.55, 0.95, 0.46);

// What is left where no light reaches.
vec3 darkness() {
    return vec3(0.9, 0.95, 1.15) * (0.003 + 0.09 * u_brightness * u_brightness);
}

// The sun never leaves the yz plane, so its light wraps round, or east and west would get none.
vec3 daylight(vec3 normal, float ambient, float sun) {
    float diffuse = max(0.7 * dot(normal, u_light_direction) + 0.3, 0.0) * smoothstep(0.65, 1.0, sun);
    return u_ambient_light * ambient * sun * sqrt(sun) + u_direct_light * diffuse;
}

// Under water the sun's level is gone within eight blocks, but blue light goes on.
vec3 drowned_light(float ambient, float sun) {
    vec3 deep = (u_ambient_light + u_direct_light * 0.5) * ambient * vec3(0.04, 0.24, 0.36);
    vec3 light = deep + (u_ambient_light * ambient + u_direct_light * 0.6) * sun * vec3(0.6 * sun, 0.72, 0.66);
    return u_underwater_tint ? light * vec3(0.6, 0.92, 1.1) : light;
}

// Like the texels that it multiplies.
vec3 encoded(vec3 light) {
    return pow(light, vec3(1.0 / 2.2));
}

// For models and items. It is encoded.
vec3 model_light(vec3 normal, vec2 levels) {
    float ambient = 0.84 + 0.16 * normal.y;
    vec3 lit = max(daylight(normal, ambient, levels.x), TORCHLIGHT * levels.y * levels.y * ambient);
    return encoded(lit + darkness().g * ambient);
}
