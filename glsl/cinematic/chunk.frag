#version 330 core
// Opaque terrain.

#include "surface.glsl"

void main() {
    vec3 displaced_uv = place_seen();
    vec4 texel = texel_at(displaced_uv, face_v, uv.xy);
    frag_color = shaded(texel, displaced_uv);
}
