#version 330 core
// An OBJ model, such as a tool, a creature, or all of a chunk's plants and torches in one mesh.

#include "daylight.glsl"
#include "lamps.glsl"
#include "plants.glsl"

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec2 in_tex_coord;
layout(location = 2) in vec3 in_normal;
layout(location = 3) in vec3 in_color;
// This holds the sunlight level, the block light level, the sway and the glow.
layout(location = 4) in vec4 in_surface;

uniform mat4 m_proj;
uniform mat4 m_view;
uniform mat4 m_model;
// These factors multiply the sunlight level and the block light level of every vertex.
uniform vec2 u_light;

out vec2 uv;
// This position is relative to the eye.
out vec3 position;
// This is the vertex's colour, which is used if the model has no texture.
centroid out vec3 paint;
// The light is gamma-encoded.
centroid out vec3 light;

void main() {
    vec2 levels = in_surface.xy * u_light;
    float sway = in_surface.z;
    float glow = in_surface.w;

    position = swayed((m_model * vec4(in_position, 1)).xyz, sway);
    gl_Position = m_proj * (m_view * vec4(position, 1));

    vec3 normal = normalize(mat3(m_model) * in_normal);
    light = model_light(normal, levels);
    light = with_lamps(light, position, normal, lamp_strength(u_ambient_light, levels.x));
    light = mix(light, vec3(1), glow);
    uv = in_tex_coord;
    paint = in_color;
}
