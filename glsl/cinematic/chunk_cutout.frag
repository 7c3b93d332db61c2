#version 330 core

#include "surface.glsl"

void main() {
    vec4 texel = texel_at(uv, face_v);
    if (texel.a < least_alpha(uv, foliage)) discard;
    frag_color = shaded(texel);
}
