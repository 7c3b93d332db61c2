#version 330 core

uniform sampler2D u_texture_0;
uniform bool u_use_texture;
uniform vec3 u_sky_horizon;
uniform float u_fog_density, u_fog_end, u_fog_max_opacity, u_haze;

in vec2 uv;
in vec3 position;
centroid in vec3 paint, light;

layout(location = 0) out vec4 frag_color;

void main() {
    vec4 surface = u_use_texture ? texture(u_texture_0, uv) : vec4(paint, 1);
    if (surface.a < 0.5) discard;
    vec3 color = surface.rgb * light;
    float depth = dot(position, position) * u_haze * u_haze;
    color = mix(color, u_sky_horizon, u_fog_max_opacity * depth / (1.0 + depth));
    float left = 1.0 - smoothstep(u_fog_density, u_fog_end, length(position.xz));
    frag_color = vec4(color * left, left);
}
