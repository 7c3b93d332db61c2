#version 330 core
// A block's icon, as the listing in Pyrite's manual draws it.

uniform sampler2DArray u_texture_array_0;
uniform int voxel_id;
uniform int u_texture_map[256];

in vec2 uv;

layout(location = 0) out vec4 frag_color;

void main() {
    frag_color = texture(u_texture_array_0, vec3(uv, u_texture_map[voxel_id]));
    if (frag_color.a < 0.5) discard;
}
