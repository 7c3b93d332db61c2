#pragma once
// The nearest coloured point lights, or lamps. Positions are relative to the eye.

struct PointLight {
    vec3 position;
    // The distance at which the light has faded to nothing.
    float range;
    vec3 color;
    // This is 1 for the light in the player's hand, and 0 for a placed light.
    float is_held;
    // Adding this to a position gives the matching texel of u_light_reach.
    vec3 reach_offset;
};
layout(std140) uniform PointLights {
    PointLight lights[32];
};

// The first u_light_count entries index those of `lights` that touch what is being drawn.
uniform int u_light_list[32];
uniform int u_light_count;
// This volume marks the cells that each light can see, so that none shines through a wall.
uniform sampler3D u_light_reach;
uniform vec3 u_light_reach_size;
// This option scales the strength of all lamps.
uniform float u_point_lights = 1.0;

// Returns the light that one lamp casts on a point of a surface.
// `mapped_normal` is the surface's normal after its normal map has been applied.
vec3 shine(PointLight light, vec3 point, vec3 normal, vec3 mapped_normal) {
    // The light is measured half a block in front of the surface, so that a lamp also lights the
    // floor that it stands on.
    vec3 in_front = point + 0.5 * normal;
    vec3 to_light = light.position - in_front;
    float light_distance = length(to_light);
    float nearness = max(1.0 - light_distance / light.range, 0.0);

    // The diffuse term wraps round, so a surface that is edge on to the lamp gets some light.
    float facing = 0.6 + 0.6 * dot(mapped_normal, to_light) / (light_distance + 0.01);
    float diffuse = clamp(facing, 0.0, 1.0);

    vec3 reach_uv = (in_front + light.reach_offset) / u_light_reach_size;
    float visibility = textureLod(u_light_reach, reach_uv, 0.0).r;

    // The falloff is a cubic polynomial of the nearness.
    vec3 arriving = light.color * nearness * (0.14 + nearness * (0.26 + 1.8 * nearness));
    return arriving * diffuse * visibility;
}

// Returns the light that one lamp casts on a point of a surface that has no normal map.
vec3 shine(PointLight light, vec3 point, vec3 normal) {
    return shine(light, point, normal, normal);
}

// Returns the factor by which lamps are scaled. A lamp adds little to broad daylight.
float lamp_strength(vec3 ambient_light, float sun_level) {
    return u_point_lights * (1.0 - 0.85 * min(ambient_light.g * 2.0, 1.0) * sun_level);
}

// Turns the sum of several lamps into the colour to add, which levels off instead of burning out.
// Alpha is the share by which the existing light must be dimmed. That light includes the lamps'
// own block light, which lacks their colours and would wash them out.
vec4 levelled(vec3 sum, float strength) {
    vec3 added = (1.0 - exp2(-1.8 * sum)) * strength;
    float brightest_channel = max(added.r, max(added.g, added.b));
    return vec4(added, min(0.72 * brightest_channel, 1.0));
}

// Adds the lamps to the gamma-encoded `light` of a model or an item. Terrain does not need this,
// because chunk_lights draws its lamps in a separate pass.
vec3 with_lamps(vec3 light, vec3 point, vec3 normal, float strength) {
    vec3 sum = vec3(0);
    for (int i = 0; i < u_light_count; i++) {
        sum += shine(lights[u_light_list[i]], point, normal);
    }
    vec4 added = levelled(sum, strength);
    return light * (1.0 - added.a) + added.rgb;
}
