#version 330 core

uniform sampler2DArray u_texture_array_0;
uniform float u_fog_density, u_fog_end;

in vec2 uv;
in float face_v;
flat in float layer;
flat in vec3 normal;
in vec3 position;
centroid in vec3 vertex_light;
centroid in float strength;

layout(location = 0) out vec4 frag_color;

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
uniform bool u_pixel_lights = true;

vec3 shine(PointLight light, vec3 point, vec3 normal) {
    // Measured from the middle of the cell in front, which also lights the floor under a lamp.
    vec3 front = point + 0.5 * normal;
    vec3 towards = light.position - front;
    float distance = length(towards);
    float near = max(1.0 - distance / light.range, 0.0);
    float facing = clamp(0.6 + 0.6 * dot(normal, towards) / (distance + 0.01), 0.0, 1.0);
    float seen = textureLod(u_light_reach, (front + light.reach_offset) / vec3(128, 64, 128), 0.0).r;
    return light.color * near * near * (0.4 + 1.8 * near) * facing * seen;
}

void main() {
    float v = uv.y - trunc(clamp(face_v, -1.0, 1.0)) * fwidth(uv.y);
    vec4 texel = textureGrad(u_texture_array_0, vec3(uv.x, v, layer), dFdx(uv), dFdy(uv));
    if (texel.a < 0.5) discard;
    // The held light, if there is one, is first in the list.
    int count = u_pixel_lights ? u_light_count : int(lights[u_light_list[0]].is_held);
    vec3 sum = vertex_light;
    for (int i = 0; i < count; i++) sum += shine(lights[u_light_list[i]], position, normal);

    float left = 1.0 - smoothstep(u_fog_density, u_fog_end, length(position.xz));
    // Many lights level off rather than burn out. Alpha dims what is there, since a lamp's share
    // of the baked light has no colour, and would wash its colour out.
    vec3 added = (1.0 - exp2(-1.8 * sum)) * strength;
    frag_color = vec4(texel.rgb * added * left, min(0.72 * max(added.r, max(added.g, added.b)), 1.0));
}
