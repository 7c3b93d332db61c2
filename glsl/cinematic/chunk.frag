#version 330 core

#include "surface.glsl"

void main() {
    vec3 place = place_seen();
    frag_color = shaded(texel_at(place, face_v, uv.xy), place);
}
