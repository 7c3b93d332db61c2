#version 330 core

uniform sampler2D u_atlas;
uniform int u_atlas_tiles;
uniform bool u_fog = true;

in vec3 place;
in float face_v;
flat in int tile;
flat in int is_level;

layout(location = 0) out vec4 frag_color;

const vec3 FOG_COLOR = vec3(0.6, 0.8, 1.0);
const float FOG_DENSITY = 0.00003;

void main() {
    // One of x and z is constant across an upright face, so their sum serves all four.
    vec2 unwrapped = is_level == 1 ? place.xz : vec2(place.x + place.z, -place.y);
    // Antialiasing can shade a point just past the face. Such a point steps one pixel back in.
    vec2 inside = unwrapped - vec2(0, trunc(clamp(face_v, -1.0, 1.0)) * fwidth(unwrapped.y));
    // The fraction makes a merged quad tile. It stays clear of the next tile, and the mip level
    // comes from the unwrapped coordinates, which do not jump at a block's edge.
    vec2 within = clamp(fract(inside), 0.001, 0.999);
    vec2 scale = vec2(1.0 / float(u_atlas_tiles), 1.0);
    vec4 texel = textureGrad(u_atlas, (within + vec2(tile, 0)) * scale, dFdx(unwrapped) * scale, dFdy(unwrapped) * scale);
    if (texel.a < 0.5) discard;

    float depth = gl_FragCoord.z / gl_FragCoord.w;
    float clarity = u_fog ? max(exp(-FOG_DENSITY * depth * depth), 0.2) : 1.0;
    frag_color = vec4(mix(FOG_COLOR, texel.rgb * (is_level == 1 ? 1.0 : 0.85), clarity), 1);
}
