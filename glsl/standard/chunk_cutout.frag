#version 330 core
// Leaves: as chunk.frag, but clear texels are dropped.

uniform sampler2DArray u_texture_array_0;
uniform float u_fog_density; // the distance at which the fade starts
uniform float u_fog_end, u_fog_max_opacity, u_haze;

in vec2 uv;
flat in float layer;
in vec3 position;
centroid in vec3 light, tint, haze_color;

layout(location = 0) out vec4 frag_color;

void main() {
    vec4 texel = texture(u_texture_array_0, vec3(uv, layer));
    if (texel.a < 0.5) discard;
    vec3 color = texel.rgb * (light + tint * clamp((texel.g - texel.r) * 16.0, 0.0, 1.0));
    float depth = dot(position, position) * u_haze * u_haze;
    color = mix(color, haze_color, u_fog_max_opacity * depth / (1.0 + depth));
    float left = 1.0 - smoothstep(u_fog_density, u_fog_end, length(position.xz));
    // The engine blends the sky in underneath, as far as this is less than 1.
    frag_color = vec4(color * left, left);
}
