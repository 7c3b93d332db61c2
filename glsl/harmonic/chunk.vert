#version 330 core
// Unpacks a face and its baked light. The shading is all per pixel.

layout(location = 0) in uint packed_data;
layout(location = 1) in uint light_data; // glow:8 openness:8 high_id:4 baked:1 corner:2 wet:1 sun:4 block:4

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
uniform vec3 u_eye, u_sun_direction, u_sky_horizon;
uniform vec4 u_sky_glow;
uniform float u_time, u_wind = 1.0;
uniform bool u_ray_occlusion = true, u_gathered_light = true;

out vec2 uv;
out float face_v; // -1 at the top of the face, and 1 at its foot
flat out float layer;
flat out vec3 normal;
out vec3 position; // as seen from the eye
centroid out float openness, contact;
centroid out vec3 glow, fog_color;
flat out vec3 filter_color;
flat out float emission;

const vec3 LAVA_LIGHT = vec3(2.4, 0.62, 0.12);

void main() {
    uint face_id = packed_data >> 3 & 7u;
    vec3 axis = vec3(equal(uvec3(face_id >> 1), uvec3(0, 1, 2)));
    normal = (face_id & 1u) == 0u ? axis : -axis;
    vec3 local = vec3(uvec3(packed_data) >> uvec3(26, 20, 14) & 63u);
    position = (m_model * vec4(local, 1)).xyz;
    int voxel_id = int(packed_data >> 6 & 255u) + 256 * int(light_data >> 12 & 15u);
    Material material = material_of(voxel_id);
    // The same sway as standard's, whose point lights are drawn over these faces.
    float gust = u_time * 1.4 + dot(position + u_eye, vec3(0.3926991, 0.5, 0.3926991));
    vec2 sway = sin(vec2(gust, 0.5 * gust)) * min(0.04 * material.wind * u_wind, 0.2);
    gl_Position = m_proj * (m_view * vec4(position + vec3(sway.x, 0, sway.y), 1));

    uv = vec2(local.x * (normal.z + axis.y) - local.z * normal.x, local.z * normal.y + local.y * (axis.y - 1.0));
    uv /= material.span;
    face_v = (float(light_data >> 10 & 1u) * 2.0 - 1.0) * (normal.y + axis.y - 1.0);
    layer = floor(fract(u_time * material.frame_rate / material.frames) * material.frames);
    layer += float(material.first_layer + int(material.face_layers[face_id >> 2] >> (face_id & 3u) * 8u & 255u));
    emission = material.emissive;

    // A face made since the last bake has only its flood-fill light to go by.
    vec2 flooded = vec2(uvec2(light_data) >> uvec2(4, 0) & 15u) / 15.0;
    bool is_baked = (light_data & 2048u) != 0u;
    vec2 baked = is_baked ? vec2(uvec2(light_data) >> uvec2(16, 24) & 255u) / 255.0 : flooded * vec2(0.7, 0.3);
    openness = u_ray_occlusion ? baked.x : 1.0;
    contact = u_ray_occlusion ? 0.46 + 0.18 * float(packed_data >> 1 & 3u) : 1.0;
    // Torches are too small for rays to find, so their flood-fill light is added.
    glow = u_gathered_light ? LAVA_LIGHT * baked.y * baked.y + vec3(0.5, 0.27, 0.1) * pow(flooded.y, 4.0) : vec3(0);
    filter_color = (light_data & 256u) != 0u ? mix(vec3(0.04, 0.2, 0.32), vec3(0.6, 0.85, 0.9), flooded.x) : vec3(1);

    float sunward = pow(max(0.5 + 0.5 * dot(normalize(position), u_sun_direction), 0.0), 4.0);
    fog_color = mix(u_sky_horizon, u_sky_glow.rgb, u_sky_glow.a * sunward);
}
