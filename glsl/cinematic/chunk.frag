#version 330 core

#include "surface.glsl"

void main() {
    frag_color = shaded(texel_at(uv, face_v));
}
