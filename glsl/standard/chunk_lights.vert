#version 330 core
// Point lights, added to terrain that is already drawn. With u_pixel_lights off, placed lights are
// worked out here. That is safe on merged quads: a placed light also emits block light, whose
// gradient keeps the faces around it from merging. The held light has none, so it is always per pixel.

layout(location = 0) in uint packed_data;
layout(location = 1) in uint light_data;

struct Material {
    uvec2 face_layers; // a byte for each face, counted from first_layer
    int first_layer;
    float tint, emissive, frames, frame_rate, span, wind;
};
uniform usamplerBuffer u_materials;

Material material_of(int id) {
    uvec4 whole = texelFetch(u_materials, 2 * id);
    vec4 real = uintBitsToFloat(texelFetch(u_materials, 2 * id + 1));
    return Material(whole.xy, int(whole.z), float(whole.w & 1u), float(whole.w >> 1), real.x, real.y, real.z, real.w);
}

uniform mat4 m_proj, m_view, m_model;
uniform vec3 u_eye, u_ambient_light;
uniform float u_time, u_wind = 1.0, u_point_lights = 1.0;

out vec2 uv;
out float face_v; // -1 at the top of the face, and 1 at its foot
flat out float layer;
flat out vec3 normal;
out vec3 position;
centroid out vec3 vertex_light;
centroid out float strength;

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
    vec3 local = vec3(uvec3(packed_data) >> uvec3(26, 20, 14) & 63u);
    int voxel_id = int(packed_data >> 6 & 255u) + 256 * int(light_data >> 12 & 15u);
    uint face_id = packed_data >> 3 & 7u;
    vec3 axis = vec3(equal(uvec3(face_id >> 1), uvec3(0, 1, 2)));
    normal = (face_id & 1u) == 0u ? axis : -axis;
    Material material = material_of(voxel_id);

    // The tile and the sway must be those of chunk.vert.
    uv = vec2(dot(local.xz, vec2(normal.z + axis.y, -normal.x)), dot(local.yz, vec2(axis.y - 1.0, normal.y)));
    uv /= material.span;
    face_v = (float(light_data >> 10 & 1u) * 2.0 - 1.0) * (normal.y + axis.y - 1.0);
    layer = float(material.first_layer + int(material.face_layers[face_id >> 2] >> (face_id & 3u) * 8u & 255u));
    layer += floor(fract(u_time * material.frame_rate / material.frames) * material.frames);
    position = (m_model * vec4(local, 1)).xyz;
    float gust = u_time * 1.4 + dot(position + u_eye, vec3(0.3926991, 0.5, 0.3926991));
    vec2 sway = sin(vec2(gust, 0.5 * gust)) * min(0.04 * material.wind * u_wind, 0.2);
    gl_Position = m_proj * (m_view * vec4(position + vec3(sway.x, 0, sway.y), 1));

    // A lamp adds little to broad daylight, and nothing to what glows itself.
    float daylight = min(u_ambient_light.g * 2.0, 1.0) * float(light_data >> 4 & 15u) / 15.0;
    float open_corner = 0.4 + 0.2 * float(packed_data >> 1 & 3u);
    strength = u_point_lights * open_corner * (1.0 - 0.85 * daylight) * (1.0 - material.emissive);

    vertex_light = vec3(0);
    for (int i = 0; i < (u_pixel_lights ? 0 : u_light_count); i++) {
        PointLight light = lights[u_light_list[i]];
        vertex_light += shine(light, position, normal) * (1.0 - light.is_held);
    }
}
