#version 330 core

uniform sampler2DArray u_texture_array_0;
uniform float u_fog_density; // the distance at which the fade starts
uniform float u_fog_end, u_fog_max_opacity, u_haze;

in vec2 uv;
in float face_v;
flat in float layer;
in vec3 position;
flat in vec3 light;

uniform vec3 u_sky_horizon;

layout(location = 0) out vec4 frag_color;

void main() {
    float v = uv.y - trunc(clamp(face_v, -1.0, 1.0)) * fwidth(uv.y);
    vec4 texel = textureGrad(u_texture_array_0, vec3(uv.x, v, layer), dFdx(uv), dFdy(uv));
    if (texel.a < 0.5) discard;
    vec3 color = texel.rgb * light;
    float depth = dot(position, position) * u_haze * u_haze;
    color = mix(color, u_sky_horizon, u_fog_max_opacity * depth / (1.0 + depth));
    float left = 1.0 - smoothstep(u_fog_density, u_fog_end, length(position.xz));
    frag_color = vec4(color * left, left);
}
