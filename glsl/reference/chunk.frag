#version 330 core
// Defects by omission: water is as opaque as its tile, and the underwater tint never applies.

uniform sampler2DArray u_texture_array_0;
uniform int u_texture_map[256];
uniform vec3 u_sun_direction, bg_color;
uniform float u_fog_density, u_fog_max_opacity;

flat in int voxel_id;
in vec2 uv;
in float shading;
in vec3 frag_world_pos;
in float sun_light;
in float block_light;

layout(location = 0) out vec4 frag_color;

void main() {
    vec4 texel = texture(u_texture_array_0, vec3(uv, u_texture_map[voxel_id]));
    if (texel.a < 0.5) discard;
    float brightness = max(sun_light * (0.5 + 0.5 * u_sun_direction.y), block_light) * shading;
    float fogginess = clamp((length(frag_world_pos) - u_fog_density) / 50.0, 0.0, u_fog_max_opacity);
    vec4 shown = mix(vec4(texel.rgb * brightness, texel.a), vec4(bg_color, 1.0), fogginess);
    // Defect: the gamma is applied backwards, which leaves the picture nearly black.
    frag_color = vec4(pow(shown.rgb, vec3(2.2)), shown.a);
}
