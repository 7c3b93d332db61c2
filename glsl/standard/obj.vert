#version 330 core
// An OBJ model: a tool, or a chunk's plants and torches joined into one.

#include "daylight.glsl"
#include "lamps.glsl"
#include "plants.glsl"

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec2 in_tex_coord;
layout(location = 2) in vec3 in_normal;
layout(location = 3) in vec3 in_color;
layout(location = 4) in vec4 in_surface; // sun, block light, sway, glow

uniform mat4 m_proj, m_view, m_model;
uniform vec2 u_light;

out vec2 uv;
out vec3 position;
centroid out vec3 paint, light;

void main() {
    position = swayed((m_model * vec4(in_position, 1)).xyz, in_surface.z);
    gl_Position = m_proj * (m_view * vec4(position, 1));

    vec2 levels = in_surface.xy * u_light;
    vec3 normal = normalize(mat3(m_model) * in_normal);
    light = with_lamps(model_light(normal, levels), position, normal, lamp_strength(u_ambient_light, levels.x));
    light = mix(light, vec3(1), in_surface.w);
    uv = in_tex_coord;
    paint = in_color;
}
