#version 330 core
// Terrain, as the listing in Pyrite's manual draws it. It keeps two of that listing's defects:
// water is as opaque as its tile, and the underwater tint never applies.

uniform sampler2DArray u_texture_array_0;
uniform int u_texture_map[256];
uniform vec3 u_sun_direction;
uniform vec3 bg_color;
// Despite its name, this is the distance at which the fog starts.
uniform float u_fog_density;
uniform float u_fog_max_opacity;

flat in int voxel_id;
in vec2 uv;
in float shading;
in vec3 frag_world_pos;
in float sun_light;
in float block_light;

layout(location = 0) out vec4 frag_color;

// The fog thickens from nothing to full over this many blocks.
const float FOG_DEPTH = 50.0;

void main() {
    vec4 texel = texture(u_texture_array_0, vec3(uv, u_texture_map[voxel_id]));
    if (texel.a < 0.5) discard;

    float day_brightness = 0.5 + 0.5 * u_sun_direction.y;
    float brightness = max(sun_light * day_brightness, block_light) * shading;
    vec4 color = vec4(texel.rgb * brightness, texel.a);

    float into_fog = length(frag_world_pos) - u_fog_density;
    float fog_opacity = clamp(into_fog / FOG_DEPTH, 0.0, u_fog_max_opacity);
    color = mix(color, vec4(bg_color, 1.0), fog_opacity);

    // Defect: the gamma is applied backwards, which leaves the picture nearly black.
    frag_color = vec4(pow(color.rgb, vec3(2.2)), color.a);
}
