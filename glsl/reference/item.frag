#version 330 core

uniform sampler2DArray u_texture_array_0;
uniform int voxel_id, u_texture_map[256];
uniform vec3 bg_color;
uniform float u_fog_density, u_fog_max_opacity;

in vec2 uv;
in float brightness;
in vec3 frag_world_pos;

layout(location = 0) out vec4 frag_color;

void main() {
    vec4 texel = texture(u_texture_array_0, vec3(uv, u_texture_map[voxel_id]));
    if (texel.a < 0.5) discard;
    float fogginess = clamp((length(frag_world_pos) - u_fog_density) / 50.0, 0.0, u_fog_max_opacity);
    vec4 shown = mix(vec4(texel.rgb * brightness, texel.a), vec4(bg_color, 1.0), fogginess);
    // Defect: the gamma is applied backwards, which leaves the picture nearly black.
    frag_color = vec4(pow(shown.rgb, vec3(2.2)), shown.a);
}
