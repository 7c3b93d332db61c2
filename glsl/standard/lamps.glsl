#pragma once
// The nearest coloured lights.

struct PointLight {
    vec3 position; // as seen from the eye
    float range;
    vec3 color;
    float is_held;
    vec3 reach_offset;
};
layout(std140) uniform PointLights {
    PointLight lights[32];
};
uniform int u_light_list[32], u_light_count;
uniform sampler3D u_light_reach;
uniform vec3 u_light_reach_size;
uniform float u_point_lights = 1.0;

// `bumped` is the normal as a normal map has it.
vec3 shine(PointLight light, vec3 point, vec3 normal, vec3 bumped) {
    // Measured from the middle of the cell in front, which also lights the floor under a lamp.
    vec3 front = point + 0.5 * normal;
    vec3 towards = light.position - front;
    float distance = length(towards);
    float near = max(1.0 - distance / light.range, 0.0);
    float facing = clamp(0.6 + 0.6 * dot(bumped, towards) / (distance + 0.01), 0.0, 1.0);
    float seen = textureLod(u_light_reach, (front + light.reach_offset) / u_light_reach_size, 0.0).r;
    return light.color * near * (0.14 + near * (0.26 + 1.8 * near)) * facing * seen;
}

vec3 shine(PointLight light, vec3 point, vec3 normal) {
    return shine(light, point, normal, normal);
}

// A lamp adds little to broad daylight.
float lamp_strength(vec3 ambient_light, float sun) {
    return u_point_lights * (1.0 - 0.85 * min(ambient_light.g * 2.0, 1.0) * sun);
}

// Many lights level off rather than burn out. Alpha dims what is there, since a lamp's share of the
// baked light has no colour, and would wash its colour out.
vec4 levelled(vec3 sum, float strength) {
    vec3 added = (1.0 - exp2(-1.8 * sum)) * strength;
    return vec4(added, min(0.72 * max(added.r, max(added.g, added.b)), 1.0));
}

// For models and items, which have no pass of their own for this. `light` is encoded.
vec3 with_lamps(vec3 light, vec3 point, vec3 normal, float strength) {
    vec3 sum = vec3(0);
    for (int i = 0; i < u_light_count; i++) sum += shine(lights[u_light_list[i]], point, normal);
    vec4 added = levelled(sum, strength);
    return light * (1.0 - added.a) + added.rgb;
}
