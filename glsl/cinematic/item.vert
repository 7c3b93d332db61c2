#version 330 core
// A block that is dropped or held. The fragment stage is `standard`'s.

#include "materials.glsl"
#include "lighting.glsl"
#include "lamps.glsl"

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec2 in_tex_coord;
layout(location = 2) in float in_face_id;

uniform mat4 m_proj;
uniform mat4 m_view;
uniform mat4 m_model;
uniform int voxel_id;
// These are the sunlight level and the block light level where the item is.
uniform vec2 u_light;

out vec2 uv;
// This is -1 at the top of the face, and 1 at its bottom.
out float face_v;
flat out float layer;
// This position is relative to the eye.
out vec3 position;
// The light is gamma-encoded.
flat out vec3 light;

void main() {
    Material material = material_of(voxel_id);
    uv = in_tex_coord / material.span;
    face_v = in_tex_coord.y * 2.0 - 1.0;
    layer = layer_of(material, uint(in_face_id), 0.0);
    position = (m_model * vec4(in_position, 1)).xyz;
    gl_Position = m_proj * (m_view * vec4(position, 1));

    // Each face is lit evenly, as if it were at the centre of the cube.
    vec3 normal = normalize(mat3(m_model) * item_normal(in_face_id));
    vec3 centre = (m_model * vec4(vec3(0.5), 1)).xyz;
    light = model_light(normal, u_light, centre);
    light = with_lamps(light, centre, normal, lamp_strength(u_ambient_light, u_light.x));
    light = mix(light, vec3(0.85 * GLARE), material.emissive);
}
