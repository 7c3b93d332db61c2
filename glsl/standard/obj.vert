#version 330 core
// An OBJ model: a tool, or a chunk's plants and torches joined into one.

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec2 in_tex_coord;
layout(location = 2) in vec3 in_normal;
layout(location = 3) in vec3 in_color;
layout(location = 4) in vec4 in_surface; // sun, block light, sway, glow

uniform mat4 m_proj, m_view, m_model;
uniform vec2 u_light;
uniform vec3 u_eye, u_ambient_light, u_direct_light, u_light_direction;
uniform float u_time, u_brightness = 0.3, u_wind = 1.0;

out vec2 uv;
out vec3 position;
centroid out vec3 paint, light;

// Gamma-encoded light, as chunk.vert has it. The levels run from 0 to 1.
vec3 shade(vec3 normal, float sun, float glow) {
    float ambient = 0.84 + 0.16 * normal.y;
    float diffuse = max(0.7 * dot(normal, u_light_direction) + 0.3, 0.0) * smoothstep(0.65, 1.0, sun);
    vec3 daylight = u_ambient_light * ambient * sun * sqrt(sun) + u_direct_light * diffuse;
    vec3 lit = max(daylight, vec3(1.55, 0.95, 0.46) * glow * glow * ambient);
    return pow(lit + (0.003 + 0.09 * u_brightness * u_brightness) * ambient, vec3(1.0 / 2.2));
}

void main() {
    position = (m_model * vec4(in_position, 1)).xyz;
    float sway = in_surface.z; // positive for a small plant, negative for a tree
    float gust = u_time * 1.9 + dot(position.xz + u_eye.xz, vec2(0.3926991, 0.7853982));
    position.xz += sin(vec2(gust, 0.5 * gust)) * 0.1 * sway * u_wind;
    // The engine draws plants for 64 blocks. They sink away before that, so none pops in.
    position.y -= clamp(sway * 50.0, 0.0, 1.2) * smoothstep(44.0, 63.0, length(position));
    gl_Position = m_proj * (m_view * vec4(position, 1));

    vec2 levels = in_surface.xy * u_light;
    light = mix(shade(normalize(mat3(m_model) * in_normal), levels.x, levels.y), vec3(1), in_surface.w);
    uv = in_tex_coord;
    paint = in_color;
}
