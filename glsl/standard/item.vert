#version 330 core
// A block that is dropped or held.

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec2 in_tex_coord;
layout(location = 2) in float in_face_id;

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
uniform int voxel_id;
uniform vec2 u_light;
uniform vec3 u_ambient_light, u_direct_light, u_light_direction;
uniform float u_brightness = 0.3;

out vec2 uv;
out float face_v; // -1 at the top of the face, and 1 at its foot
flat out float layer;
out vec3 position;
flat out vec3 light;

// Gamma-encoded light, as chunk.vert has it. The levels run from 0 to 1.
vec3 shade(vec3 normal, float sun, float glow) {
    float ambient = 0.84 + 0.16 * normal.y;
    float diffuse = max(0.7 * dot(normal, u_light_direction) + 0.3, 0.0) * smoothstep(0.65, 1.0, sun);
    vec3 daylight = u_ambient_light * ambient * sun * sqrt(sun) + u_direct_light * diffuse;
    vec3 lit = max(daylight, vec3(1.55, 0.95, 0.46) * glow * glow * ambient);
    return pow(lit + (0.003 + 0.09 * u_brightness * u_brightness) * ambient, vec3(1.0 / 2.2));
}

void main() {
    uint face_id = uint(in_face_id);
    vec3 normal = vec3(equal(uvec3(face_id >> 1), uvec3(0, 1, 2))) * ((face_id & 1u) == 0u ? 1.0 : -1.0);
    Material material = material_of(voxel_id);
    uv = in_tex_coord / material.span;
    face_v = in_tex_coord.y * 2.0 - 1.0;
    layer = float(material.first_layer + int(material.face_layers[face_id >> 2] >> (face_id & 3u) * 8u & 255u));
    light = mix(shade(normalize(mat3(m_model) * normal), u_light.x, u_light.y), vec3(1), material.emissive);
    position = (m_model * vec4(in_position, 1)).xyz;
    gl_Position = m_proj * (m_view * vec4(position, 1));
}
